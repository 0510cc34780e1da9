import type { SyntaxNode } from "@lezer/common";
import type { DefinedApi } from "../api/api.ts";
import { type DefinedEndpoint, type Definitions, listEndpoints } from "../api/definitions.ts";
import { createRouter, formatTarget, type Match, type Route, type Router } from "../api/router.ts";
import { blanks } from "../language/grammar/lexicon.ts";
import { findUrl, readMethod } from "../language/requests.ts";
import { type Range, type Source, sliceText } from "../language/source.ts";
import { encodeUrl } from "../language/url.ts";

/** The endpoint that a request line names. */
export interface EndpointMatch extends Match<DefinedEndpoint> {
  /** False if no endpoint at this path takes the method. */
  takesMethod: boolean;
  /** The methods of all the endpoints at this path. */
  allowedMethods: string[];
}

/** A parameter of a URL's query. The range holds its name and its value. */
export interface QueryParameter extends Range {
  name: string;
}

/** A line, divided at the cursor, without its indentation. */
export interface Line {
  from: number;
  isIndented: boolean;
  before: string;
  after: string;
}

/** How many characters of a line are read on each side of the cursor. A Worker takes no longer URL. */
const MAX_LINE_LENGTH = 16_384;

const INDENTATION = new RegExp(`^[${blanks}]+`);

const INDEX_PARAMETERS = new Set(["index", "indices", "data_stream"]);

const routers = new WeakMap<Definitions, Router<DefinedEndpoint>>();

/** Unlike the table that sending uses, this router has Kibana's routes and only the endpoints of one flavour. */
export function getRouter({ definitions }: DefinedApi): Router<DefinedEndpoint> {
  const router = routers.get(definitions) ?? createRouter(listEndpoints(definitions));
  routers.set(definitions, router);
  return router;
}

/** Matches a request as it is typed. A variable stands for a parameter, and a wrong method still finds the endpoint. */
export function findEndpoint(
  source: Source,
  request: SyntaxNode,
  api: DefinedApi,
): EndpointMatch | undefined {
  const path = findUrl(request)?.firstChild;
  if (!path) return undefined;
  const method = readMethod(source, request);
  const matches = getRouter(api)
    .matchAll(encodeUrl(sliceText(source, path)))
    .sort(byPriority);
  const taking = matches.find(({ route }) => route.methods.includes(method));
  const match =
    taking ??
    matches.find(({ endpoint }) => endpoint.definition.data_autocomplete_rules !== undefined) ??
    matches[0];
  const allowedMethods = [...new Set(matches.flatMap(({ route }) => route.methods))];
  return match && { ...match, takesMethod: taking !== undefined, allowedMethods };
}

/** In the editor a higher `priority` wins even against a literal segment, as it does in Kibana's Console. */
export function byPriority(one: { endpoint: DefinedEndpoint }, other: { endpoint: DefinedEndpoint }): number {
  return (other.endpoint.definition.priority ?? 0) - (one.endpoint.definition.priority ?? 0);
}

/** The indices, aliases, data streams and wildcards among a path's parameters. */
export function listIndices(params: Record<string, string>): string[] {
  return Object.entries(params)
    .flatMap(([name, value]) => (INDEX_PARAMETERS.has(name) ? value.split(",") : []))
    .filter(Boolean);
}

/** A route as a request line writes it, such as `{index}/_search`. */
export function describeRoute({ pattern, isKibana }: Route): string {
  return formatTarget({ path: pattern.slice(1), isKibana }) || "/";
}

/** The parameters of a Query node as they are typed, empty ones included. */
export function listParameters(source: Source, query: SyntaxNode): QueryParameter[] {
  return [...sliceText(source, query).matchAll(/[?&](([^&=]*)[^&]*)/g)].map((found) => ({
    from: query.from + found.index + 1,
    to: query.from + found.index + found[0].length,
    name: found[2] ?? "",
  }));
}

/** Undefined if the line starts too far back to be a request line or a header. */
export function readLine(source: Source, offset: number): Line | undefined {
  const above = source.slice(Math.max(0, offset - MAX_LINE_LENGTH), offset);
  const start = Math.max(above.lastIndexOf("\n"), above.lastIndexOf("\r")) + 1;
  if (start === 0 && offset > MAX_LINE_LENGTH) return undefined;
  const before = above.slice(start).replace(INDENTATION, "");
  const below = source.slice(offset, Math.min(source.length, offset + MAX_LINE_LENGTH));
  const [after = ""] = below.split(/[\r\n]/, 1);
  return { from: offset - before.length, isIndented: before.length < above.length - start, before, after };
}
