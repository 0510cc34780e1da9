import type { SyntaxNode } from "@lezer/common";
import { type Api, mayWrite, takesNdjson } from "../api/api.ts";
import type { Target } from "../api/router.ts";
import { encodeDocument } from "./body.ts";
import { checkBody } from "./body-rules.ts";
import { type Diagnostic, errorAt, isError } from "./diagnostic.ts";
import { removeHttpVersion } from "./grammar/head.ts";
import { eachBlock } from "./parser.ts";
import { findUrl, isDocument, listDocuments, readMethod } from "./requests.ts";
import { createLineLocator, type Source, sliceText } from "./source.ts";
import { findSyntaxErrors } from "./syntax-errors.ts";
import { encodeUrl, findHttpFileSyntax, findUrlError } from "./url.ts";
import { fillUrl } from "./url-values.ts";
import { type VariableContext, Variables } from "./variables.ts";

export interface WireRequest extends Target {
  method: string;
  /** Encoded, with its query. It starts with `/`. */
  path: string;
  /** By lower-case name, with the content type if there is a body. */
  headers: Record<string, string>;
  body: string | undefined;
}

export interface WireContext extends VariableContext {
  /** Tells which body an endpoint takes. */
  api?: Api;
}

export interface WireResult {
  /** Missing if any of the diagnostics is an error. */
  request?: WireRequest;
  diagnostics: Diagnostic[];
}

export interface CompiledRequest extends WireRequest {
  line: number;
}

export interface CompileError {
  line: number;
  column: number;
  message: string;
}

export interface Compiled {
  requests: CompiledRequest[];
  errors: CompileError[];
}

interface Head {
  /** Not yet encoded. */
  url: string;
  headers: Record<string, string>;
}

/** These writes change no document or setting, so a response may give them a pattern of indices. */
const TAKES_ANY_PATTERN = new Set<string | undefined>([
  "indices.clear_cache",
  "indices.close",
  "indices.flush",
  "indices.open",
  "indices.refresh",
]);

/** A request's header lines by lower-case name. Repeated names are joined, as HTTP reads them. */
export function readHeaders(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  diagnostics: Diagnostic[],
): Record<string, string> {
  const headers = new Map<string, string>();
  for (let header = request.firstChild; header && !isDocument(header); header = header.nextSibling) {
    if (header.name !== "Header") continue;
    const name = sliceText(source, header.firstChild ?? header).toLowerCase();
    const node = header.getChild("HeaderValue");
    const value = node ? variables.substitute(sliceText(source, node), node.from).trim() : "";
    if (/[^\t -~]/.test(value)) {
      diagnostics.push(
        errorAt(node ?? header, `The header ${name} can hold only printable ASCII characters, on one line.`),
      );
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}

/** A request's URL and headers. What is wrong with them, or with a body under them, is added to `diagnostics`. */
export function readHead(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  diagnostics: Diagnostic[],
  { api }: WireContext,
): Head | undefined {
  const urlNode = findUrl(request);
  if (!urlNode) return undefined;
  const typed = removeHttpVersion(sliceText(source, urlNode));
  const range = { from: urlNode.from, to: urlNode.from + typed.length };
  const { url, errors, errorsIfWrite } = fillUrl(typed, range.from, variables);
  const method = readMethod(source, request);
  const target = encodeUrl(url);
  const isWrite = mayWrite({ method, ...target }, api);
  const widens =
    isWrite &&
    errorsIfWrite.length > 0 &&
    !TAKES_ANY_PATTERN.has(api?.match({ method, ...target })?.endpoint.name);
  const error =
    errors[0] ??
    findHttpFileSyntax(typed, range.from) ??
    findUrlError(url, typed, range) ??
    (widens ? errorsIfWrite[0] : undefined);
  if (error) diagnostics.unshift(error);
  const headers = readHeaders(source, request, variables, diagnostics);
  // A request that is already broken may not have the endpoint or the documents that it appears to have.
  if (!diagnostics.some(isError))
    diagnostics.push(...checkBody(source, request, { method, ...target, isWrite }, api));
  return { url, headers };
}

/** The bytes that a Request node stands for. */
export function toWire(source: Source, node: SyntaxNode, context: WireContext = {}): WireResult {
  const diagnostics = findSyntaxErrors(source, node);
  const isReadable = diagnostics.length === 0;
  const variables = new Variables(context, diagnostics);
  const head = readHead(source, node, variables, diagnostics, context);
  if (!head || !isReadable) return { diagnostics };

  const lines = listDocuments(node).map((document) => {
    const line = encodeDocument(source, document, variables);
    if (document.name === "Variable" && !/^[{[$]/.test(line)) {
      diagnostics.push(
        errorAt(document, "A variable that stands for a body must hold a JSON object or array."),
      );
    }
    return line;
  });
  if (diagnostics.some(isError)) return { diagnostics };

  return { request: assembleRequest(readMethod(source, node), head, lines, context), diagnostics };
}

/** The request for a head and the lines of its body, which have no variables left in them. */
export function assembleRequest(
  method: string,
  { url, headers }: Head,
  lines: string[],
  { api }: WireContext,
): WireRequest {
  const target = encodeUrl(url);
  if (lines.length === 0) return { method, ...target, headers, body: undefined };
  headers["content-type"] ??=
    lines.length > 1 || takesNdjson(target, api) ? "application/x-ndjson" : "application/json";
  return { method, ...target, headers, body: `${lines.join("\n")}\n` };
}

/** Every request of a text as it would be sent, and the errors of those that cannot be. */
export function compile(text: string, context: WireContext): Compiled {
  const locate = createLineLocator(text);
  const compiled: Compiled = { requests: [], errors: [] };
  for (const block of eachBlock(text, { shallow: true })) {
    const { request, diagnostics }: WireResult =
      block.name === "Request"
        ? toWire(text, block, context)
        : { diagnostics: findSyntaxErrors(text, block) };
    if (request) compiled.requests.push({ line: locate(block.from).line, ...request });
    for (const { from, message } of diagnostics.filter(isError)) {
      const { line, column } = locate(from);
      compiled.errors.push({ line, column, message });
    }
  }
  return compiled;
}
