import { type Input, type SyntaxNode, Tree, TreeFragment } from "@lezer/common";
import { parser } from "../../language/parser.ts";
import type { Range, Source } from "../../language/source.ts";
import { documentOf } from "../body-shapes.ts";
import { isUnclosed, type Spot } from "./spot.ts";
import { lineAfter, lineBefore, type Word } from "./word.ts";

/**
 * Where a word stands in its document. Half a word misleads the parser, since one open quote turns the rest of its
 * line inside out. So the nodes are those of the text with a well-formed stand-in for the word.
 */
export interface Site {
  word: Word;
  source: Source;
  /** What a position after the word gains from the stand-in. */
  shift: number;
  document: SyntaxNode;
  /** The Object or Array that holds the word, unless the word starts a document. */
  container?: SyntaxNode;
  /** The stand-in: a PropertyName, a String, or the Object of a document that is not there yet. */
  node: SyntaxNode;
}

/** Stands for all the text before the document. No request line is shorter. */
const HEAD = "GET x ";
/** How far the end of an unclosed NDJSON document is looked for. */
const DOCUMENT_REACH = 16_384;

function replaced(source: Source, { from, to }: Range, text: string): Source {
  const shift = text.length - (to - from);
  const slice = (start: number, end: number): string =>
    (start < from ? source.slice(start, Math.min(end, from)) : "") +
    text.slice(Math.max(0, start - from), Math.max(0, end - from)) +
    (end > to + shift ? source.slice(Math.max(to, start - shift), Math.min(source.length, end - shift)) : "");
  return { length: source.length + shift, slice };
}

/** An unclosed line of NDJSON swallows those below it, though it is meant to end where the next one starts. */
function lineEnd(source: Source, document: SyntaxNode, word: Word): number {
  if (!isUnclosed(document) && document.to >= word.to)
    return document.to + lineAfter(source, document.to).length;
  const indent = lineBefore(source, document.from).length;
  const rest = source.slice(word.to, Math.min(source.length, word.to + DOCUMENT_REACH));
  const next = rest.search(new RegExp(`[\\r\\n][ \\t]{0,${indent}}\\{`));
  return next < 0 ? source.length : word.to + next;
}

/** Parses one document alone, keeping its positions, and reuses what the stand-in leaves of a long one. */
function reparse(tree: Tree, source: Source, range: Range, word: Word, shift: number): Tree {
  const skipped = range.from - HEAD.length;
  const excerpt = replaced(source, { from: 0, to: range.from }, HEAD);
  const length = range.to + shift - skipped;
  const input: Input = {
    length,
    read: excerpt.slice,
    chunk: (from) => excerpt.slice(from, length),
    lineChunks: false,
  };
  const fragments = TreeFragment.applyChanges(TreeFragment.addTree(tree, [], true), [
    { fromA: 0, toA: range.from, fromB: 0, toB: HEAD.length },
    { fromA: word.from, toA: word.to, fromB: word.from - skipped, toB: word.to + shift - skipped },
    { fromA: range.to, toA: source.length - shift, fromB: length, toB: length },
  ]);
  const parse = parser.startParse(input, fragments);
  parse.stopAt(1);
  for (;;) {
    const done = parse.advance();
    if (done) return new Tree(done.type, done.children, [skipped], done.length + skipped);
  }
}

export function siteOf(original: Source, tree: Tree, spot: Spot, isNdjson: boolean): Site | undefined {
  const { word, document: typed } = spot;
  const standIn = typed ? '"?"' : "{}";
  const shift = standIn.length - (word.to - word.from);
  const source = replaced(original, word, standIn);
  const range = typed
    ? { from: typed.from, to: isNdjson ? lineEnd(original, typed, word) : original.length }
    : word;
  const node = reparse(tree, source, range, word, shift).resolveInner(word.from + 1);
  const document = documentOf(node);
  if (!document || node.from !== word.from || node.to !== word.to + shift) return undefined;
  const holder = node.parent?.name === "Property" ? node.parent.parent : node.parent;
  return { word, source, shift, document, container: (typed && holder) ?? undefined, node };
}
