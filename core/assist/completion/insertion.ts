import type { SyntaxNode } from "@lezer/common";
import type { Range } from "../../language/source.ts";
import { entryOf } from "../body-shapes.ts";
import type { Candidate } from "./candidate.ts";
import type { Edit, Insertion, Piece } from "./option.ts";
import { indentAt, memberOf, neighbour, punctuationAt, startsLine } from "./punctuation.ts";
import type { Site } from "./site.ts";
import { bracketed, deeper, snippetOf } from "./snippet.ts";

/** An insertion in the positions of a site's own text, before its punctuation. */
interface Draft extends Range {
  snippet: Piece[];
  edits?: Edit[];
}

function piecesOf(candidate: Candidate, indent: string | undefined): Piece[] {
  const { label, content, brackets: [outer, ...brackets] = [] } = candidate;
  if (outer) {
    const own = "value" in content ? undefined : indent;
    return bracketed(outer, [piecesOf({ ...candidate, brackets }, deeper(own))], own);
  }
  if ("value" in content) return [JSON.stringify(content.value)];
  return [`${JSON.stringify(label)}: `, ...snippetOf(content.sample(), indent)];
}

/** Whether the stand-in is all that a pair of braces holds, on a line that they may be spread from. */
function fillsBraces({ source, node, container, document }: Site): boolean {
  if (container?.lastChild?.name !== "}" || container.to - container.from > node.to - node.from + 8)
    return false;
  const isAlone = /^\{ *"\?" *\}$/.test(source.slice(container.from, container.to));
  return isAlone && (container.from === document.from || startsLine(source, memberOf(container).from));
}

function colonAfter(key: SyntaxNode): SyntaxNode | undefined {
  const next = neighbour(key, "nextSibling");
  return next?.name === ":" ? next : undefined;
}

function draftOf(site: Site, candidate: Candidate, isOneLine: boolean): Draft {
  const { source, node, container } = site;
  const { from, to } = node;
  const member = memberOf(node);
  if (!isOneLine && container && fillsBraces(site)) {
    const indent = indentAt(source, container.from);
    const snippet = bracketed("{}", [piecesOf(candidate, deeper(indent))], indent).slice(1, -1);
    return { from: container.from + 1, to: container.to - 1, snippet };
  }
  const indent = !isOneLine && startsLine(source, member.from) ? indentAt(source, from) : undefined;
  if (member === node) return { from, to, snippet: piecesOf(candidate, indent) };

  const { keyNode, value } = entryOf(source, member);
  const colon = colonAfter(keyNode);
  const edits = colon ? [] : [{ from: keyNode.to, to: keyNode.to, insert: ":" }];
  if (node.name !== "PropertyName") return { from, to, snippet: piecesOf(candidate, indent), edits };
  if (value) return { from, to, snippet: [JSON.stringify(candidate.label)], edits };
  return { from, to: colon?.to ?? to, snippet: piecesOf(candidate, indent) };
}

/** What accepting a candidate does, so that the document is valid afterwards if the rest of it was. */
export function insertionOf(site: Site, candidate: Candidate, isOneLine: boolean): Insertion {
  const { from, to, snippet, edits = [] } = draftOf(site, candidate, isOneLine);
  const all = [...edits, ...punctuationAt(site)].sort((one, other) => one.to - other.to);
  const textAt = (position: number): string =>
    all.map((edit) => (edit.from === position && edit.to === position ? edit.insert : "")).join("");
  const tail = textAt(to);
  const needsStop = tail !== "" && snippet.every((piece) => typeof piece === "string");
  const unshifted = (position: number): number =>
    position > site.word.from ? position - site.shift : position;
  return {
    from,
    to: unshifted(to),
    snippet: [textAt(from), ...snippet, needsStop ? { stop: "" } : "", tail].filter((piece) => piece !== ""),
    edits: all
      .filter((edit) => edit.from < from || edit.to > to)
      .map((edit) => ({ from: unshifted(edit.from), to: unshifted(edit.to), insert: edit.insert })),
  };
}
