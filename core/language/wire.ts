import type { SyntaxNode } from "@lezer/common";
import { type EndpointMatcher, takesNdjson } from "../api/endpoints.ts";
import { documentOnWire } from "./body.ts";
import { headersOf } from "./headers.ts";
import { errorAt, isError, type Problem } from "./problem.ts";
import { documentsOf, methodOf, urlOf } from "./requests.ts";
import { type Source, textOf } from "./source.ts";
import { syntaxErrors } from "./syntax-errors.ts";
import { encodeUrl, urlError } from "./url.ts";
import { type VariableContext, Variables } from "./variables.ts";

export interface WireRequest {
  method: string;
  /** Encoded, with its query. It starts with `/`, or with `kbn:/` for Kibana. */
  path: string;
  /** By lower-case name, with the content type if there is a body. */
  headers: Record<string, string>;
  body: string | undefined;
}

export interface WireContext extends VariableContext {
  /** Tells which body an endpoint takes. */
  findEndpoint?: EndpointMatcher;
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

/** A request's URL and headers. What is wrong with them is added to `problems`. */
export function headOf(
  source: Source,
  request: SyntaxNode,
  variables: Variables,
  problems: Problem[],
): Head | undefined {
  const urlNode = urlOf(request);
  if (!urlNode) return undefined;
  const typedUrl = textOf(source, urlNode);
  const url = variables.substitute(typedUrl, urlNode.from);
  const urlProblem = urlError(url, typedUrl, urlNode);
  if (urlProblem) problems.unshift(urlProblem);
  return { url, headers: headersOf(source, request, variables, problems) };
}

/** The bytes that a Request node stands for. */
export function toWire(source: Source, node: SyntaxNode, context: WireContext = {}): WireResult {
  const problems = syntaxErrors(source, node);
  const isReadable = problems.length === 0;
  const variables = new Variables(context, problems);
  const head = headOf(source, node, variables, problems);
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
  { findEndpoint }: WireContext,
): WireRequest {
  const path = encodeUrl(url);
  if (lines.length === 0) return { method, path, headers, body: undefined };
  headers["content-type"] ??=
    lines.length > 1 || takesNdjson(path, findEndpoint) ? "application/x-ndjson" : "application/json";
  return { method, path, headers, body: `${lines.join("\n")}\n` };
}
