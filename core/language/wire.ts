import type { SyntaxNode } from "@lezer/common";
import { type Api, mayWrite, takesNdjson } from "../api/api.ts";
import type { Target } from "../api/router.ts";
import { documentOnWire } from "./body.ts";
import { checkBody } from "./body-rules.ts";
import { errorAt, isError, type Problem } from "./diagnostic.ts";
import { withoutHttpVersion } from "./grammar/head.ts";
import { headersOf } from "./headers.ts";
import { documentsOf, methodOf, urlOf } from "./requests.ts";
import { type Source, textOf } from "./source.ts";
import { syntaxErrors } from "./syntax-errors.ts";
import { encodeUrl, findHttpFileSyntax, urlError } from "./url.ts";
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
  /** Missing if any of the problems is an error. */
  request?: WireRequest;
  problems: Problem[];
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

/** A request's URL and headers. What is wrong with them, or with a body under them, is added to `problems`. */
export function readHead(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  problems: Problem[],
  { api }: WireContext,
): Head | undefined {
  const urlNode = urlOf(request);
  if (!urlNode) return undefined;
  const typed = withoutHttpVersion(textOf(source, urlNode));
  const range = { from: urlNode.from, to: urlNode.from + typed.length };
  const { url, errors, errorsIfWrite } = fillUrl(typed, range.from, variables);
  const method = methodOf(source, request);
  const target = encodeUrl(url);
  const isWrite = mayWrite({ method, ...target }, api);
  const mustStayNarrow = isWrite && !TAKES_ANY_PATTERN.has(api?.match({ method, ...target })?.endpoint.name);
  const error =
    errors[0] ??
    findHttpFileSyntax(typed, range.from) ??
    urlError(url, typed, range) ??
    (mustStayNarrow ? errorsIfWrite[0] : undefined);
  if (error) problems.unshift(error);
  const headers = headersOf(source, request, variables, problems);
  // A request that is already broken may not have the endpoint or the documents that it seems to have.
  if (!problems.some(isError))
    problems.push(...checkBody(source, request, { method, ...target, isWrite }, api));
  return { url, headers };
}

/** The bytes that a Request node stands for. */
export function toWire(source: Source, node: SyntaxNode, context: WireContext = {}): WireResult {
  const problems = syntaxErrors(source, node);
  const isReadable = problems.length === 0;
  const variables = new Variables(context, problems);
  const head = readHead(source, node, variables, problems, context);
  if (!head || !isReadable) return { problems };

  const lines = documentsOf(node).map((document) => {
    const line = documentOnWire(source, document, variables);
    if (document.name === "Variable" && !/^[{[$]/.test(line)) {
      problems.push(errorAt(document, "A variable that stands for a body must hold a JSON object or array."));
    }
    return line;
  });
  if (problems.some(isError)) return { problems };

  return { request: assembled(methodOf(source, node), head, lines, context), problems };
}

/** The request for a head and the lines of its body, which have no variables left in them. */
export function assembled(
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
