import type { SyntaxNode, SyntaxNodeRef } from "@lezer/common";
import { takesNdjson } from "../api/api.ts";
import { isBlank, isLineBreak } from "./grammar/lexicon.ts";
import { isBranch } from "./grammar/nodes.ts";
import { Output, type Piece, writeIndented, writeOnOneLine } from "./layout.ts";
import { eachBlock } from "./parser.ts";
import { findUrl, listDocuments } from "./requests.ts";
import { type Edit, type Range, type Source, sliceText } from "./source.ts";
import { findSyntaxErrors } from "./syntax-errors.ts";
import { encodeUrl, findUrlError } from "./url.ts";
import type { WireContext } from "./wire.ts";

export interface FormatOptions extends Pick<WireContext, "api"> {
  lineBreak?: string;
  /** Called for each request that is left as it is because its indentation would be too long. */
  onTooLong?(request: Range): void;
}

/** Indentation grows with the square of the depth: 2 kB of nested brackets would become 2 MB. */
const MAX_GROWTH_FACTOR = 100;
/** The most that formatting may add to one text. It is well within the longest string that JavaScript can hold. */
const MAX_GROWTH = 200_000_000;

export const TOO_LONG_TO_INDENT: string = `Indenting would make this request over ${MAX_GROWTH_FACTOR} times as long, or add over 200 MB to the text, so it is left as it is.`;

/** Where the blanks before `position` begin. A byte-order mark is left in place. */
function findIndentStart(source: Source, position: number): number {
  let start = position;
  while (start > 0 && isBlank(source.slice(start - 1, start).charCodeAt(0))) start--;
  return start === 0 && source.slice(0, 1) === "\ufeff" ? 1 : start;
}

function readPiece(source: Source, node: SyntaxNodeRef): Piece {
  const start = node.type.isSkipped ? findIndentStart(source, node.from) : 0;
  const startsLine = start > 0 && isLineBreak(source.slice(start - 1, start).charCodeAt(0));
  return { text: sliceText(source, node), name: node.name, startsLine };
}

function* readPieces(source: Source, document: SyntaxNode): Generator<Piece> {
  const cursor = document.cursor();
  do {
    if (!isBranch(cursor)) yield readPiece(source, cursor);
  } while (cursor.next() && cursor.from < document.to);
}

function hasLineComment(document: SyntaxNode): boolean {
  const cursor = document.cursor();
  while (cursor.next() && cursor.from < document.to) if (cursor.name === "LineComment") return true;
  return false;
}

function formatHeader(source: Source, header: SyntaxNode): string {
  const value = header.getChild("HeaderValue");
  const text = sliceText(source, header);
  const name = sliceText(source, header.firstChild ?? header);
  if (!value) return `${name}:`;
  // With a space before it, the value of `X-Opaque-Id:#1` would become a comment.
  return /:(#|\/[/*])/.test(text) ? text : `${name}: ${sliceText(source, value)}`;
}

/** The edit that formats one request, or nothing if the request has an error or would grow too long. */
export function formatRequest(
  source: Source,
  request: SyntaxNode,
  options: FormatOptions = {},
  maxGrowth: number = MAX_GROWTH,
): Edit | undefined {
  const { lineBreak = "\n", api } = options;
  const urlNode = findUrl(request);
  if (!urlNode || findSyntaxErrors(source, request).length > 0) return undefined;
  const url = sliceText(source, urlNode);
  if (findUrlError(url, url, urlNode)) return undefined;
  const keepsLines = listDocuments(request).length > 1 || takesNdjson(encodeUrl(url), api);

  const length = request.to - request.from;
  const output = new Output(Math.min(length * MAX_GROWTH_FACTOR, length + maxGrowth));
  for (let node = request.firstChild; node; node = node.nextSibling) {
    if (node.name === "Method") output.write(`${sliceText(source, node)} `);
    else if (node.name === "Url") output.write(url);
    else if (node.name === "Header") output.write(lineBreak + formatHeader(source, node));
    else if (node.type.isSkipped)
      output.write((readPiece(source, node).startsLine ? lineBreak : " ") + sliceText(source, node));
    else {
      output.write(lineBreak);
      if (keepsLines && !hasLineComment(node)) writeOnOneLine(readPieces(source, node), output);
      else writeIndented(readPieces(source, node), lineBreak, output);
    }
  }
  if (output.isOverfull) {
    options.onTooLong?.(request);
    return undefined;
  }
  return { from: findIndentStart(source, request.from), to: request.to, insert: output.toString() };
}

/** Formats each request. The text between requests, and the file's kind of line end, stay as they are. */
export function format(text: string, options: FormatOptions = {}): string {
  const lineBreak = options.lineBreak ?? /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const output: string[] = [];
  let done = 0;
  let growth = 0;
  for (const block of eachBlock(text)) {
    if (block.name !== "Request") continue;
    const edit = formatRequest(text, block, { ...options, lineBreak }, MAX_GROWTH - growth);
    if (!edit) continue;
    output.push(text.slice(done, edit.from), edit.insert);
    growth += edit.insert.length - (edit.to - edit.from);
    done = edit.to;
  }
  return output.join("") + text.slice(done);
}
