import type { SyntaxNode } from "@lezer/common";
import { findSibling } from "../../language/requests.ts";
import type { Edit, Range, Source } from "../../language/source.ts";
import { readEntry } from "../body-shapes.ts";
import type { Candidate } from "./candidates.ts";
import { type CompletionContext, isUnclosed, readLineBefore } from "./context.ts";
import type { Insertion, Piece } from "./option.ts";
import { buildSnippet, deeper, wrapInBrackets } from "./snippet.ts";

/** An insertion without its punctuation. Its positions are those of the text with the stand-in. */
interface Draft extends Range {
  snippet: Piece[];
  edits?: Edit[];
}

/** Where a value ends once it is closed, and the brackets that close it. */
interface Closing {
  end: number;
  edits: Edit[];
}

const insertAt = (position: number, insert: string): Edit => ({ from: position, to: position, insert });
const remove = ({ from, to }: Range): Edit => ({ from, to, insert: "" });

function writePieces(candidate: Candidate, indent: string | undefined): Piece[] {
  const { label, content, brackets: [outer, ...brackets] = [] } = candidate;
  if (outer) {
    const own = "value" in content ? undefined : indent;
    return wrapInBrackets(outer, [writePieces({ ...candidate, brackets }, deeper(own))], own);
  }
  if ("value" in content) return [JSON.stringify(content.value)];
  return [`${JSON.stringify(label)}: `, ...buildSnippet(content.sample(), indent)];
}

/** Whether the stand-in is alone in a pair of braces that may be spread over several lines. */
function fillsBraces({ source, node, container, document }: CompletionContext): boolean {
  if (container?.lastChild?.name !== "}" || container.to - container.from > node.to - node.from + 8)
    return false;
  const isAlone = /^\{ *"\?" *\}$/.test(source.slice(container.from, container.to));
  return isAlone && (container.from === document.from || startsLine(source, findMember(container).from));
}

function findColon(key: SyntaxNode): SyntaxNode | undefined {
  const next = findSibling(key, "nextSibling");
  return next?.name === ":" ? next : undefined;
}

function draftInsertion(context: CompletionContext, candidate: Candidate, isOneLine: boolean): Draft {
  const { source, node, container } = context;
  const { from, to } = node;
  const member = findMember(node);
  if (!isOneLine && container && fillsBraces(context)) {
    const indent = readIndent(source, container.from);
    const snippet = wrapInBrackets("{}", [writePieces(candidate, deeper(indent))], indent).slice(1, -1);
    return { from: container.from + 1, to: container.to - 1, snippet };
  }
  const indent = !isOneLine && startsLine(source, member.from) ? readIndent(source, from) : undefined;
  if (member === node) return { from, to, snippet: writePieces(candidate, indent) };

  const { keyNode, value } = readEntry(source, member);
  const colon = findColon(keyNode);
  const edits = colon ? [] : [insertAt(keyNode.to, ":")];
  if (node.name !== "PropertyName") return { from, to, snippet: writePieces(candidate, indent), edits };
  if (value) return { from, to, snippet: [JSON.stringify(candidate.label)], edits };
  return { from, to: colon?.to ?? to, snippet: writePieces(candidate, indent) };
}

/** What accepting a candidate does, so that the document is valid afterwards if the rest of it was. */
export function buildInsertion(
  context: CompletionContext,
  candidate: Candidate,
  isOneLine: boolean,
): Insertion {
  const { from, to, snippet, edits = [] } = draftInsertion(context, candidate, isOneLine);
  const all = [...edits, ...listPunctuation(context)].sort((one, other) => one.to - other.to);
  const findInsertedText = (position: number): string =>
    all.map((edit) => (edit.from === position && edit.to === position ? edit.insert : "")).join("");
  const tail = findInsertedText(to);
  const needsStop = tail !== "" && snippet.every((piece) => typeof piece === "string");
  const unshifted = (position: number): number =>
    position > context.word.from ? position - context.shift : position;
  return {
    from,
    to: unshifted(to),
    snippet: [findInsertedText(from), ...snippet, needsStop ? { stop: "" } : "", tail].filter(
      (piece) => piece !== "",
    ),
    edits: all
      .filter((edit) => edit.from < from || edit.to > to)
      .map((edit) => ({ from: unshifted(edit.from), to: unshifted(edit.to), insert: edit.insert })),
  };
}

function readIndent(source: Source, position: number): string {
  return /^[ \t]*/.exec(readLineBefore(source, position))?.[0] ?? "";
}

function startsLine(source: Source, position: number): boolean {
  return readLineBefore(source, position).trim() === "";
}

/** The child of an Object or Array that a key or a value is, or is part of. */
export function findMember(node: SyntaxNode): SyntaxNode {
  return node.parent?.name === "Property" ? node.parent : node;
}

/** An unclosed object swallows the documents under it, which show as members without a key. */
function isMember(node: SyntaxNode | undefined): node is SyntaxNode {
  if (node?.parent?.name === "Object") return node.name === "Property";
  return node !== undefined && !["[", "]", ",", "Unexpected"].includes(node.name);
}

/** The next member of the same container, and the comma before it. */
function findNext(member: SyntaxNode): { comma?: SyntaxNode; next?: SyntaxNode } {
  const sibling = findSibling(member, "nextSibling");
  const comma = sibling?.name === "," ? sibling : undefined;
  const next = comma ? findSibling(comma, "nextSibling") : sibling;
  return { comma, next: isMember(next) ? next : undefined };
}

function listCommas(member: SyntaxNode, end: number): Edit[] {
  const previous = findSibling(member, "prevSibling");
  const { comma, next } = findNext(member);
  return [
    ...(isMember(previous) ? [insertAt(previous.to, ",")] : []),
    ...(next && !comma ? [insertAt(end, ",")] : []),
    ...(comma && !next ? [remove(comma)] : []),
  ];
}

function writeCloser(source: Source, container: SyntaxNode): string {
  const first = container.firstChild && findSibling(container.firstChild, "nextSibling");
  const lineBreak = first && startsLine(source, first.from) ? `\n${readIndent(source, container.from)}` : "";
  return lineBreak + (container.name === "Object" ? "}" : "]");
}

function closeValue(source: Source, value: SyntaxNode): Closing {
  const inner = value.name === "Property" ? value.lastChild : value;
  const first = inner && isUnclosed(inner) && inner.firstChild;
  if (!first) return { end: value.to, edits: [] };
  const member = findSibling(first, "nextSibling");
  if (!isMember(member)) return { end: first.to, edits: [insertAt(first.to, writeCloser(source, inner))] };
  return closeContainer(source, member, closeValue(source, member));
}

/** Closes a container after its last member, given how one of its members is closed. */
function closeContainer(source: Source, member: SyntaxNode, closed: Closing): Closing {
  let last = member;
  for (let { next } = findNext(last); next; { next } = findNext(last)) last = next;
  const { end, edits } = last === member ? { end: closed.end, edits: [] } : closeValue(source, last);
  const { comma } = findNext(last);
  const closer = insertAt(end, writeCloser(source, member.parent ?? member));
  return { end, edits: [...closed.edits, ...edits, closer, ...(comma ? [remove(comma)] : [])] };
}

/** The commas around the member being completed, and the closing brackets that its document lacks, in order. */
function listPunctuation({ source, node, container }: CompletionContext): Edit[] {
  if (!container) return [];
  let member = findMember(node);
  let closed = closeValue(source, member);
  closed.edits.push(...listCommas(member, closed.end));
  for (let holder = member.parent; holder && holder.name !== "Request"; holder = member.parent) {
    closed = isUnclosed(holder) ? closeContainer(source, member, closed) : { ...closed, end: holder.to };
    member = findMember(holder);
  }
  const isRepeat = (edit: Edit, index: number): boolean =>
    edit.insert === "" &&
    closed.edits.slice(0, index).some(({ from, to }) => from === edit.from && to === edit.to);
  return closed.edits.filter((edit, index) => !isRepeat(edit, index)).sort((one, other) => one.to - other.to);
}
