import type { SyntaxNode, Tree } from "@lezer/common";
import { isDocument, requestAt } from "../../language/requests.ts";
import type { Source } from "../../language/source.ts";
import { documentOf } from "../body-shapes.ts";
import { lineAfter, lineBefore, type Word, wordAt } from "./word.ts";

/** A word of a body, in the tree of the text as it is. */
export interface Spot {
  word: Word;
  request: SyntaxNode;
  /** There is none if the word stands on a line of its own, where a document could start. */
  document?: SyntaxNode;
}

export function isUnclosed(container: SyntaxNode): boolean {
  return container.lastChild?.name === "UnclosedBracket";
}

function documentAround(tree: Tree, word: Word, offset: number): SyntaxNode | undefined {
  const document = documentOf(tree.resolveInner(offset, -1));
  if (document) return offset < document.to || isUnclosed(document) ? document : undefined;
  // On a line of its own, the `post` of `post_filter` is a method to the parser, and ends the request above.
  const request = requestAt(tree, word.to);
  const isAlone = request?.from === word.from && request.firstChild?.nextSibling?.name !== "Url";
  const above = isAlone ? request.prevSibling?.lastChild : null;
  return above && isUnclosed(above) ? above : undefined;
}

/** The request whose text ends on the line above a word that has its own line to itself. */
function requestAbove(source: Source, tree: Tree, { from, to }: Word): SyntaxNode | undefined {
  const indent = lineBefore(source, from);
  const lineStart = from - indent.length;
  const lineEnd = lineStart - (source.slice(Math.max(0, lineStart - 2), lineStart) === "\r\n" ? 2 : 1);
  if (lineEnd < 0 || (indent + lineAfter(source, to)).trim() !== "") return undefined;
  const block = tree.topNode.childBefore(from);
  return block?.name === "Request" && lineBefore(source, lineEnd).trim() !== "" ? block : undefined;
}

/** Whether the request has a document next to the word, comments aside. */
export function hasDocumentBeside({ request, word }: Spot): boolean {
  let before = request.childBefore(word.from);
  let after = request.childAfter(word.to);
  while (before?.type.isSkipped) before = before.prevSibling;
  while (after?.type.isSkipped) after = after.nextSibling;
  return [before, after].some((node) => node && isDocument(node));
}

export function spotAt(source: Source, tree: Tree, offset: number): Spot | undefined {
  const word = wordAt(source, tree, offset);
  if (!word) return undefined;
  const document = documentAround(tree, word, offset);
  const isBare = word.from === word.name.from;
  // A capital there begins a method or a header.
  const mayStartRequest = !document || lineBefore(source, word.from) === "";
  if (isBare && mayStartRequest && /^[A-Z]/.test(word.typed)) return undefined;
  const request = document ? document.parent : requestAbove(source, tree, word);
  return request ? { word, request, document } : undefined;
}
