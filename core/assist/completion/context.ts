import { type Input, type SyntaxNode, Tree, TreeFragment } from "@lezer/common";
import { parser } from "../../language/parser.ts";
import { findRequest, isDocument } from "../../language/requests.ts";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { findDocument } from "../body-shapes.ts";

/** The key or value being typed, with whatever quotes it has so far. It is empty between tokens. */
export interface Word extends Range {
  /** The range without its quotes. */
  name: Range;
  /** The name up to the cursor. */
  typed: string;
}

/** A word of a body, with its request and document in the tree of the unchanged text. */
export interface WordPosition {
  word: Word;
  request: SyntaxNode;
  /** Undefined if the word stands on a line of its own, where a document could start. */
  document?: SyntaxNode;
}

/**
 * Where a word stands in its document. Half a word misleads the parser, since one open quote turns the rest of its
 * line inside out. So the nodes are those of the text with a well-formed stand-in for the word.
 */
export interface CompletionContext {
  word: Word;
  source: Source;
  /** How much longer the stand-in is than the word. */
  shift: number;
  document: SyntaxNode;
  /** The Object or Array that holds the word, unless the word starts a document. */
  container?: SyntaxNode;
  /** The stand-in: a PropertyName, a String, or the Object of a document that is not there yet. */
  node: SyntaxNode;
}

/** Replaces all the text before the document while it is parsed. No real request line is shorter. */
const HEAD = "GET x ";

/** How far the end of an unclosed NDJSON document is looked for. */
const MAX_DOCUMENT_LENGTH = 16_384;

/** How many characters are read on each side of the cursor. No name is longer. */
const MAX_READ_LENGTH: number = 1024;

const NAME_CHARACTER = /[^\s\u200b-\u200f\u2060{}[\],:"'#/]/;

function findNameEnd(source: Source, from: number): number {
  const text = readLineAfter(source, from);
  let length = 0;
  while (NAME_CHARACTER.test(text.charAt(length))) length++;
  return from + length;
}

function findNameStart(source: Source, to: number): number {
  const text = readLineBefore(source, to);
  let length = 0;
  while (NAME_CHARACTER.test(text.charAt(text.length - length - 1))) length++;
  return to - length;
}

/** The text of a position's line before it. */
export function readLineBefore(source: Source, position: number): string {
  const text = source.slice(Math.max(0, position - MAX_READ_LENGTH), position);
  return text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
}

function readLineAfter(source: Source, position: number): string {
  return source.slice(position, Math.min(source.length, position + MAX_READ_LENGTH)).replace(/[\r\n].*/s, "");
}

function findToken(tree: Tree, offset: number, side: -1 | 1): SyntaxNode {
  const node = tree.resolveInner(offset, side);
  const { parent } = node;
  return node.type.isError && parent && /String|PropertyName/.test(parent.name) ? parent : node;
}

function createWord(source: Source, offset: number, range: Range, name: Range): Word {
  const typed = source.slice(name.from, Math.max(name.from, offset));
  return { from: range.from, to: range.to, name, typed };
}

/** Whether the quote that the parser took as the token's last is its own, and not the next token's first. */
function isClosed(source: Source, token: SyntaxNode): boolean {
  if (token.lastChild?.name === "UnclosedString" || token.to - token.from < 2) return false;
  const next = readLineAfter(source, token.to);
  return /["'‘’“”»]/.test(source.slice(token.to - 1, token.to)) && /^($|[\s,:}\]"#]|\/[/*])/.test(next);
}

function findQuotedWord(source: Source, token: SyntaxNode, offset: number): Word | undefined {
  const { from, to } = token;
  if (source.slice(from, Math.min(to, from + 3)) === '"""') {
    // A pair of quotes typed directly before a key or a string only looks like the start of a literal.
    const isPair = offset === from + 1 && /^""[^"]+"(?!")\s*[:,\]]/.test(readLineAfter(source, offset));
    return isPair
      ? createWord(source, offset, { from, to: from + 2 }, { from: offset, to: offset })
      : undefined;
  }
  if (isClosed(source, token)) {
    return offset < to ? createWord(source, offset, token, { from: from + 1, to: to - 1 }) : undefined;
  }
  const end = findNameEnd(source, offset);
  return createWord(source, offset, { from, to: end }, { from: from + 1, to: end });
}

function isQuoted(source: Source, token: SyntaxNode): boolean {
  if (token.name !== "PropertyName") return token.name === "String" || token.name === "TripleString";
  return /["'‘’‚“”„«]/.test(source.slice(token.from, token.from + 1));
}

/** The word at an offset. Undefined in a comment, a literal string or a variable, and directly after a closing quote. */
function findWord(source: Source, tree: Tree, offset: number): Word | undefined {
  const before = findToken(tree, offset, -1);
  if (before.name === "Variable") return undefined;
  if (before.name.endsWith("Comment") && (before.name !== "BlockComment" || offset < before.to))
    return undefined;
  if (isQuoted(source, before)) return findQuotedWord(source, before, offset);

  const name = { from: findNameStart(source, offset), to: findNameEnd(source, offset) };
  if (before.name === "BlockComment") name.from = offset;
  if (sliceText(source, name).endsWith("$") || readLineBefore(source, name.from).endsWith("${"))
    return undefined;
  const after = findToken(tree, offset, 1);
  if (name.from === offset && after.name === "String" && after.parent?.name === "Property") {
    return findQuotedWord(source, after, offset);
  }
  // Outside any bracket the parser does not look for strings.
  if (before.name !== "Stray" || source.slice(name.from - 1, name.from) !== '"') {
    return createWord(source, offset, name, name);
  }
  const to = readLineAfter(source, name.to).startsWith('"') ? name.to + 1 : name.to;
  return createWord(source, offset, { from: name.from - 1, to }, name);
}

export function isUnclosed(container: SyntaxNode): boolean {
  return container.lastChild?.name === "UnclosedBracket";
}

function findEnclosingDocument(tree: Tree, word: Word, offset: number): SyntaxNode | undefined {
  const document = findDocument(tree.resolveInner(offset, -1));
  if (document) return offset < document.to || isUnclosed(document) ? document : undefined;
  // On a line of its own, the `post` of `post_filter` is a method to the parser, and ends the request above.
  const request = findRequest(tree, word.to);
  const isAlone = request?.from === word.from && request.firstChild?.nextSibling?.name !== "Url";
  const above = isAlone ? request.prevSibling?.lastChild : null;
  return above && isUnclosed(above) ? above : undefined;
}

/** The request whose text ends on the line above a word that has its own line to itself. */
function findRequestAbove(source: Source, tree: Tree, { from, to }: Word): SyntaxNode | undefined {
  const indent = readLineBefore(source, from);
  const lineStart = from - indent.length;
  const lineEnd = lineStart - (source.slice(Math.max(0, lineStart - 2), lineStart) === "\r\n" ? 2 : 1);
  if (lineEnd < 0 || (indent + readLineAfter(source, to)).trim() !== "") return undefined;
  const block = tree.topNode.childBefore(from);
  return block?.name === "Request" && readLineBefore(source, lineEnd).trim() !== "" ? block : undefined;
}

/** Whether the request has a document next to the word, comments aside. */
export function hasDocumentBeside({ request, word }: WordPosition): boolean {
  let before = request.childBefore(word.from);
  let after = request.childAfter(word.to);
  while (before?.type.isSkipped) before = before.prevSibling;
  while (after?.type.isSkipped) after = after.nextSibling;
  return [before, after].some((node) => node && isDocument(node));
}

export function findWordPosition(source: Source, tree: Tree, offset: number): WordPosition | undefined {
  const word = findWord(source, tree, offset);
  if (!word) return undefined;
  const document = findEnclosingDocument(tree, word, offset);
  const isBare = word.from === word.name.from;
  // A capital letter there begins a method or a header.
  const mayStartRequest = !document || readLineBefore(source, word.from) === "";
  if (isBare && mayStartRequest && /^[A-Z]/.test(word.typed)) return undefined;
  const request = document ? document.parent : findRequestAbove(source, tree, word);
  return request ? { word, request, document } : undefined;
}

function replaceRange(source: Source, { from, to }: Range, text: string): Source {
  const shift = text.length - (to - from);
  const slice = (start: number, end: number): string =>
    (start < from ? source.slice(start, Math.min(end, from)) : "") +
    text.slice(Math.max(0, start - from), Math.max(0, end - from)) +
    (end > to + shift ? source.slice(Math.max(to, start - shift), Math.min(source.length, end - shift)) : "");
  return { length: source.length + shift, slice };
}

/** Where a line of NDJSON is meant to end. The parser lets an unclosed one run on through the lines below it. */
function findLineEnd(source: Source, document: SyntaxNode, word: Word): number {
  if (!isUnclosed(document) && document.to >= word.to)
    return document.to + readLineAfter(source, document.to).length;
  const indent = readLineBefore(source, document.from).length;
  const rest = source.slice(word.to, Math.min(source.length, word.to + MAX_DOCUMENT_LENGTH));
  const next = rest.search(new RegExp(`[\\r\\n][ \\t]{0,${indent}}\\{`));
  return next < 0 ? source.length : word.to + next;
}

/** Parses one document alone, keeping its positions, and reuses what the stand-in leaves of a long one. */
function reparse(tree: Tree, source: Source, range: Range, word: Word, shift: number): Tree {
  const skipped = range.from - HEAD.length;
  const excerpt = replaceRange(source, { from: 0, to: range.from }, HEAD);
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

export function findContext(
  original: Source,
  tree: Tree,
  position: WordPosition,
  isNdjson: boolean,
): CompletionContext | undefined {
  const { word, document: typed } = position;
  const standIn = typed ? '"?"' : "{}";
  const shift = standIn.length - (word.to - word.from);
  const source = replaceRange(original, word, standIn);
  const range = typed
    ? { from: typed.from, to: isNdjson ? findLineEnd(original, typed, word) : original.length }
    : word;
  const node = reparse(tree, source, range, word, shift).resolveInner(word.from + 1);
  const document = findDocument(node);
  if (!document || node.from !== word.from || node.to !== word.to + shift) return undefined;
  const holder = node.parent?.name === "Property" ? node.parent.parent : node.parent;
  return { word, source, shift, document, container: (typed && holder) ?? undefined, node };
}
