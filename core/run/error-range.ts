import type { SyntaxNode } from "@lezer/common";
import { stringEnd, unquote } from "../json/tokens.ts";
import { findSourcePosition } from "../language/body.ts";
import { parse } from "../language/parser.ts";
import { isDocument, listDocuments } from "../language/requests.ts";
import type { Range } from "../language/source.ts";
import type { VariableContext } from "../language/variables.ts";
import type { WireRequest } from "../language/wire.ts";
import type { ClusterError, WirePosition } from "./cluster-error.ts";

/** A request as it was typed and as it was sent. Each document of its body is one line on the wire. */
export interface TypedRequest {
  text: string;
  request: WireRequest;
  context: VariableContext;
  /** Its node in the tree of its file, which saves parsing a long text again. */
  node?: SyntaxNode | undefined;
}

const REQUEST_LINE = "POST _bulk\n";

const KEY_AT_END = /"([^"]+)":?$/;

const KEY_AT_START = /^"([^"]+)":/;

/** The token of a request's text that an error points at. Undefined if that would be a guess. */
export function findErrorRange(
  typed: TypedRequest,
  endpoint: string,
  error: ClusterError,
): Range | undefined {
  const { body = "" } = typed.request;
  const position = findScript(body, error.script) ?? findInBody(body, endpoint, error);
  if (!position) return undefined;
  const [document] = findDocuments(typed, [position.line - 1]);
  return document && findToken(typed, document, position.column);
}

/** The ranges of the body's documents with these numbers, which count from 0 and ascend. */
export function findDocuments({ text, node }: TypedRequest, numbers: number[]): Range[] {
  const request = node ?? parse(text, { shallow: true }).topNode.getChild("Request");
  const start = node?.from ?? 0;
  const ranges: Range[] = [];
  let number = 0;
  for (let child = request?.firstChild; child && ranges.length < numbers.length; child = child.nextSibling) {
    if (!isDocument(child)) continue;
    if (number === numbers[ranges.length]) ranges.push({ from: child.from - start, to: child.to - start });
    number += 1;
  }
  return ranges;
}

/** The token at a column of a document's wire form. Only that document is parsed, as the body may be huge. */
export function findToken({ text, context }: TypedRequest, range: Range, column: number): Range {
  const alone = REQUEST_LINE + text.slice(range.from, range.to);
  const request = parse(alone).topNode.getChild("Request");
  const [document] = request ? listDocuments(request) : [];
  const position = request ? findSourcePosition(alone, request, context, 1, column) : undefined;
  if (!document || position === undefined) return range;
  const token = document.resolve(position, 1);
  // A cluster that objects to a key often points at the bracket after it.
  const key =
    token.name === "{" || token.name === "[" ? token.parent?.parent?.getChild("PropertyName") : null;
  const { from, to } = key ?? token;
  const shift = range.from - REQUEST_LINE.length;
  return { from: from + shift, to: to + shift };
}

/** For each item of a bulk or multi-search body, the number of its last line, from 0. A delete has one line. */
export function* listItemLines(body: string, isBulk: boolean): Generator<number> {
  let line = -1;
  for (let start = 0; start < body.length; ) {
    const isDelete = isBulk && unquote(body.slice(start + 1, stringEnd(body, start + 1))) === "delete";
    for (let left = isDelete ? 1 : 2; left > 0 && start < body.length; left--) {
      start = body.indexOf("\n", start) + 1 || body.length;
      line += 1;
    }
    yield line;
  }
}

/** The position of a script that the body holds exactly once. */
function findScript(body: string, script: string | undefined): WirePosition | undefined {
  if (!script) return undefined;
  const quoted = JSON.stringify(script);
  const index = body.indexOf(quoted);
  if (index < 0 || body.includes(quoted, index + 1)) return undefined;
  const lines = body.slice(0, index).split("\n");
  return { line: lines.length, column: new TextEncoder().encode(lines.at(-1)).length + 1 };
}

/** A cluster counts from the start of the text it was reading, which is not always the body. */
function findInBody(
  body: string,
  endpoint: string,
  { position, reason }: ClusterError,
): WirePosition | undefined {
  if (!position || body === "") return undefined;
  const lines = body.trimEnd().split("\n");
  const holdsOtherJson = endpoint.endsWith("search_template") || body.includes('"wrapper":');
  if (lines.length === 1 && !holdsOtherJson) return position;
  if (position.line > 1) return holdsOtherJson ? undefined : position;
  const words = new Set(reason.split(/[\s[\]']+/));
  const index = lines.findIndex((line) => listKeysAt(line, position.column).some((key) => words.has(key)));
  return index < 0 ? undefined : { line: index + 1, column: position.column };
}

/** The keys that start or end at this column, or whose value starts there. */
function listKeysAt(line: string, column: number): string[] {
  const bytes = new TextEncoder().encode(line);
  const part = (from: number, to?: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  if (column > bytes.length) return [];
  return [
    KEY_AT_START.exec(part(column - 1)),
    KEY_AT_END.exec(part(0, column - 1)),
    KEY_AT_END.exec(part(0, column)),
  ].flatMap((match) => match?.[1] ?? []);
}
