import type { SyntaxNode } from "@lezer/common";
import type { Source } from "../../language/source.ts";
import type { Edit } from "./option.ts";
import type { Site } from "./site.ts";
import { isUnclosed } from "./spot.ts";
import { lineBefore } from "./word.ts";

/** The nearest sibling that is neither a comment nor the mark of something missing. */
export function neighbour(node: SyntaxNode, side: "prevSibling" | "nextSibling"): SyntaxNode | undefined {
  let sibling = node[side];
  while (sibling && (sibling.type.isSkipped || sibling.from === sibling.to)) sibling = sibling[side];
  return sibling ?? undefined;
}

export function indentAt(source: Source, position: number): string {
  return /^[ \t]*/.exec(lineBefore(source, position))?.[0] ?? "";
}

export function startsLine(source: Source, position: number): boolean {
  return lineBefore(source, position).trim() === "";
}

/** The child of an Object or Array that a key or a value is, or is part of. */
export function memberOf(node: SyntaxNode): SyntaxNode {
  return node.parent?.name === "Property" ? node.parent : node;
}

const at = (position: number, insert: string): Edit => ({ from: position, to: position, insert });

/** An unclosed object swallows the documents under it, which show as members without a key. */
function isMember(node: SyntaxNode | undefined): node is SyntaxNode {
  if (node?.parent?.name === "Object") return node.name === "Property";
  return node !== undefined && !["[", "]", ",", "Unexpected"].includes(node.name);
}

/** The next member of the same container, and the comma before it. */
function following(member: SyntaxNode): { comma?: SyntaxNode; next?: SyntaxNode } {
  const sibling = neighbour(member, "nextSibling");
  const comma = sibling?.name === "," ? sibling : undefined;
  const next = comma ? neighbour(comma, "nextSibling") : sibling;
  return { comma, next: isMember(next) ? next : undefined };
}

function commasAround(member: SyntaxNode, end: number): Edit[] {
  const previous = neighbour(member, "prevSibling");
  const { comma, next } = following(member);
  return [
    ...(isMember(previous) ? [at(previous.to, ",")] : []),
    ...(next && !comma ? [at(end, ",")] : []),
    ...(comma && !next ? [{ from: comma.from, to: comma.to, insert: "" }] : []),
  ];
}

function closerOf(source: Source, container: SyntaxNode): string {
  const first = container.firstChild && neighbour(container.firstChild, "nextSibling");
  const lineBreak = first && startsLine(source, first.from) ? `\n${indentAt(source, container.from)}` : "";
  return lineBreak + (container.name === "Object" ? "}" : "]");
}

/** Where a value ends once it is closed, and the brackets that close it. */
function closing(source: Source, value: SyntaxNode): { end: number; edits: Edit[] } {
  const inner = value.name === "Property" ? value.lastChild : value;
  const first = inner && isUnclosed(inner) && inner.firstChild;
  if (!first) return { end: value.to, edits: [] };
  const member = neighbour(first, "nextSibling");
  if (!isMember(member)) return { end: first.to, edits: [at(first.to, closerOf(source, inner))] };
  return closingFrom(source, member, closing(source, member));
}

/** Closes a container after its last member, given how one of its members is closed. */
function closingFrom(source: Source, member: SyntaxNode, closed: ReturnType<typeof closing>): typeof closed {
  let last = member;
  for (let { next } = following(last); next; { next } = following(last)) last = next;
  const { end, edits } = last === member ? { end: closed.end, edits: [] } : closing(source, last);
  const { comma } = following(last);
  const dropped = comma ? [{ from: comma.from, to: comma.to, insert: "" }] : [];
  return {
    end,
    edits: [...closed.edits, ...edits, at(end, closerOf(source, member.parent ?? member)), ...dropped],
  };
}

/** The commas around the member at a site, and the closing brackets that its document lacks, in order. */
export function punctuationAt({ source, node, container }: Site): Edit[] {
  if (!container) return [];
  let member = memberOf(node);
  let closed = closing(source, member);
  closed.edits.push(...commasAround(member, closed.end));
  for (let holder = member.parent; holder && holder.name !== "Request"; holder = member.parent) {
    closed = isUnclosed(holder) ? closingFrom(source, member, closed) : { ...closed, end: holder.to };
    member = memberOf(holder);
  }
  const isRepeat = (edit: Edit, index: number): boolean =>
    edit.insert === "" &&
    closed.edits.slice(0, index).some(({ from, to }) => from === edit.from && to === edit.to);
  return closed.edits.filter((edit, index) => !isRepeat(edit, index)).sort((one, other) => one.to - other.to);
}
