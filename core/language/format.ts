import type { SyntaxNode, SyntaxNodeRef } from "@lezer/common";
import { takesNdjson } from "../api/endpoints.ts";
import { isBlank, isLineBreak } from "./grammar/characters.ts";
import { isBranch } from "./grammar/nodes.ts";
import { indented, onOneLine, type Piece } from "./layout.ts";
import { parse } from "./parser.ts";
import { documentsOf, requestsIn, urlOf } from "./requests.ts";
import { type Range, type Source, textOf } from "./source.ts";
import { syntaxErrors } from "./syntax-errors.ts";
import { encodeUrl, urlError } from "./url.ts";
import type { WireContext } from "./wire.ts";

export interface FormatOptions extends Pick<WireContext, "findEndpoint"> {
  lineBreak?: string;
}

export interface Edit extends Range {
  insert: string;
}

/** Where the blanks before `position` begin. A byte-order mark is left in place. */
function indentStart(source: Source, position: number): number {
  let start = position;
  while (start > 0 && isBlank(source.slice(start - 1, start).charCodeAt(0))) start--;
  return start === 0 && source.slice(0, 1) === "\ufeff" ? 1 : start;
}

function pieceOf(source: Source, node: SyntaxNodeRef): Piece {
  const start = node.type.isSkipped ? indentStart(source, node.from) : 0;
  const startsLine = start > 0 && isLineBreak(source.slice(start - 1, start).charCodeAt(0));
  return { text: textOf(source, node), name: node.name, startsLine };
}

function piecesOf(source: Source, document: SyntaxNode): Piece[] {
  const pieces: Piece[] = [];
  document.cursor().iterate((node) => {
    if (!isBranch(node)) pieces.push(pieceOf(source, node));
  });
  return pieces;
}

function headerLine(source: Source, header: SyntaxNode): string {
  const value = header.getChild("HeaderValue");
  const text = textOf(source, header);
  const name = textOf(source, header.firstChild ?? header);
  if (!value) return `${name}:`;
  // With a space before it, the value of `X-Opaque-Id:#1` would become a comment.
  return /:(#|\/[/*])/.test(text) ? text : `${name}: ${textOf(source, value)}`;
}

/** The edit that formats one request, or nothing if the request has an error. */
export function formatRequest(
  source: Source,
  request: SyntaxNode,
  options: FormatOptions = {},
): Edit | undefined {
  const { lineBreak = "\n", findEndpoint } = options;
  const urlNode = urlOf(request);
  if (!urlNode || syntaxErrors(source, request).length > 0) return undefined;
  const url = textOf(source, urlNode);
  if (urlError(url, url, urlNode)) return undefined;
  const keepsLines = documentsOf(request).length > 1 || takesNdjson(encodeUrl(url), findEndpoint);

  let insert = "";
  for (let node = request.firstChild; node; node = node.nextSibling) {
    if (node.name === "Method") insert += `${textOf(source, node)} `;
    else if (node.name === "Url") insert += url;
    else if (node.name === "Header") insert += lineBreak + headerLine(source, node);
    else if (node.type.isSkipped)
      insert += (pieceOf(source, node).startsLine ? lineBreak : " ") + textOf(source, node);
    else {
      const pieces = piecesOf(source, node);
      insert += lineBreak + ((keepsLines && onOneLine(pieces)) || indented(pieces, lineBreak));
    }
  }
  return { from: indentStart(source, request.from), to: request.to, insert };
}

/** Formats each request. The text between requests, and the file's kind of line end, stay as they are. */
export function format(text: string, options: FormatOptions = {}): string {
  const lineBreak = options.lineBreak ?? /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const output: string[] = [];
  let done = 0;
  for (const request of requestsIn(parse(text))) {
    const edit = formatRequest(text, request, { ...options, lineBreak });
    if (!edit) continue;
    output.push(text.slice(done, edit.from), edit.insert);
    done = edit.to;
  }
  return output.join("") + text.slice(done);
}
