import { type Input, type SyntaxNode, type Tree, TreeFragment } from "@lezer/common";
import { parser } from "../../language/parser.ts";
import { requestAt } from "../../language/requests.ts";
import type { Source } from "../../language/source.ts";
import { documentOf } from "../place.ts";
import { lineAfter, lineBefore, type Word, wordAt } from "./word.ts";

/**
 * Where a word stands in a body. Half a word misleads the parser, since one open quote turns the rest of its line
 * inside out. So the nodes are those of the text with a well-formed stand-in for the word.
 */
export interface Site {
  word: Word;
  source: Source;
  /** What a position after the word gains from the stand-in. */
  shift: number;
  request: SyntaxNode;
  document: SyntaxNode;
  /** The Object or Array that holds the word, unless the word starts a document. */
  container?: SyntaxNode;
  /** The stand-in: a PropertyName, a String, or the Object of a document that is not there yet. */
  node: SyntaxNode;
}

function replaced(source: Source, { from, to }: Word, text: string): Source & Input {
  const shift = text.length - (to - from);
  const length = source.length + shift;
  const slice = (start: number, end: number): string =>
    (start < from ? source.slice(start, Math.min(end, from)) : "") +
    text.slice(Math.max(0, start - from), Math.max(0, end - from)) +
    (end > to + shift ? source.slice(Math.max(to, start - shift), Math.min(source.length, end - shift)) : "");
  return { length, slice, read: slice, chunk: (start) => slice(start, length), lineChunks: false };
}

/** Parses again only what the stand-in touches, and stops after its request. */
function reparse(tree: Tree, input: Input, { from, to }: Word, shift: number): Tree {
  const fragments = TreeFragment.addTree(tree, [], tree.length < input.length - shift);
  const change = { fromA: from, toA: to, fromB: from, toB: to + shift };
  const parse = parser.startParse(input, TreeFragment.applyChanges(fragments, [change]));
  parse.stopAt(from + 1);
  for (;;) {
    const done = parse.advance();
    if (done) return done;
  }
}

function isInBrackets(tree: Tree, position: number): boolean {
  const document = documentOf(tree.resolveInner(position, -1));
  return document !== undefined && (position < document.to || document.lastChild?.name === "UnclosedBracket");
}

/** On a line of its own, the `post` of `post_filter` is a method to the parser, and ends the request above. */
function cutsRequestShort(tree: Tree, word: Word): boolean {
  const request = requestAt(tree, word.to);
  const above = request?.from === word.from ? request.prevSibling : null;
  return above?.lastChild?.lastChild?.name === "UnclosedBracket";
}

function standsAloneUnderText(source: Source, { from, to }: Word): boolean {
  const before = source.slice(Math.max(0, from - lineBefore(source, from).length - 256), from);
  return /\S[ \t]*(\r\n?|\n)[ \t]*$/.test(before) && lineAfter(source, to).trim() === "";
}

export function siteAt(original: Source, tree: Tree, offset: number): Site | undefined {
  const word = wordAt(original, tree, offset);
  if (!word) return undefined;
  const isInside = isInBrackets(tree, offset) || cutsRequestShort(tree, word);
  const isBare = word.from === word.name.from;
  const startsLine = lineBefore(original, word.from) === "";
  // A capital there begins a method or a header.
  if (isBare && (startsLine || !isInside) && /^[A-Z]/.test(word.typed)) return undefined;
  if (!isInside && !standsAloneUnderText(original, word)) return undefined;

  const standIn = isInside ? '"?"' : "{}";
  const shift = standIn.length - (word.to - word.from);
  const source = replaced(original, word, standIn);
  const node = reparse(tree, source, word, shift).resolveInner(word.from + 1);
  const document = documentOf(node);
  if (!document?.parent || node.from !== word.from || node.to !== word.to + shift) return undefined;
  const holder = node.parent?.name === "Property" ? node.parent.parent : node.parent;
  const container = isInside && holder ? holder : undefined;
  return { word, source, shift, request: document.parent, document, container, node };
}
