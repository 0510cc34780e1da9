import type { Definitions } from "./definitions.ts";
import type { Engine } from "./engine.ts";
import { createPathTable, fitsParameter, type Route, type Router, splitPath, type Target } from "./router.ts";

export interface Endpoint {
  name: string;
  routes: Route[];
  /** Absent when the endpoint takes no body. */
  body?: "json" | "ndjson";
  /** It only reads documents, mappings, index metadata or cluster health. */
  readOnly?: true;
}

/** The endpoints of an engine. Whatever needs to know what a request does is given one of these. */
export interface Api extends Router<Endpoint> {
  /** Undefined while the host's engine is not known. */
  readonly engine?: Engine | undefined;
}

/** An API with its full definitions, which completion, lint and hover need. They are large, so they load later. */
export interface DefinedApi extends Api {
  readonly definitions: Definitions;
}

/** Elasticsearch 7 also takes these with a type after the index, as in `/books/_doc/_search`. */
const TAKES_TYPE = new Set([
  "bulk",
  "count",
  "delete_by_query",
  "graph.explore",
  "indices.get_mapping",
  "indices.put_mapping",
  "indices.validate_query",
  "mget",
  "msearch",
  "msearch_template",
  "mtermvectors",
  "search",
  "search_template",
  "termvectors",
  "update_by_query",
]);

/** Paths of Elasticsearch 7 and OpenSearch, by the name of the endpoint that they behave like. */
const findAlias = createPathTable({
  "monitoring.bulk": ["/_xpack/monitoring/_bulk"],
  "async_search.get": [
    "/_plugins/_asynchronous_search",
    "/_plugins/_asynchronous_search/{id}",
    "/_opendistro/_asynchronous_search",
    "/_opendistro/_asynchronous_search/{id}",
  ],
});

/**
 * The endpoint that a request probably reaches, including by forms that clusters take but the specification lacks.
 * Use it to read a response or to warn. A decision to allow a request must use `api.match`.
 */
export function guessEndpoint(request: Target & { method?: string }, api: Api): Endpoint | undefined {
  if (request.isKibana) return undefined;
  const { method } = request;
  const find = (...parts: string[]): Endpoint | undefined =>
    api.match({ method, path: parts.join("/") })?.endpoint;
  const segments = splitPath(request.path);
  const [first = "", second = "", ...rest] = segments;
  const mayHaveType = rest.length > 0 && fitsParameter(first, 0);
  const untyped = mayHaveType ? find(first, ...rest) : undefined;
  if (untyped && TAKES_TYPE.has(untyped.name)) return untyped;

  const listed = find(...segments);
  if (listed) return listed;
  const alias = findAlias(request);
  if (alias) return api.endpoints.find(({ name }) => name === alias);
  // Elasticsearch 7 has a document at /{index}/{type}/{id}.
  if (mayHaveType && !second.startsWith("_")) return find(first, "_doc", ...rest);
  // The index can also come from the query, as in DELETE /?index=a and POST /_close?index=*.
  if (method === "DELETE" && segments.length < 2) return find("index");
  return method === "POST" && segments.length < 3 ? find("index", second || first) : undefined;
}

/** Whether a parameter of the route holds a name such as `_search`, so that a cluster may choose another API. */
export function mayBeOtherApi({ path }: Target, route: Route): boolean {
  const parts = splitPath(route.pattern);
  return splitPath(path).some((segment) => /^_(?!all$)/.test(segment) && !parts.includes(segment));
}

/** Whether the endpoint wants newline-delimited JSON, even for one document. */
export function takesNdjson({ path, isKibana }: Target, api: Api | undefined): boolean {
  if (!api || isKibana) return false;
  return (api.match({ path })?.endpoint ?? guessEndpoint({ path }, api))?.body === "ndjson";
}

/** Whether sending the request twice could do something twice. */
export function mayWrite(request: Target & { method: string }, api: Api | undefined): boolean {
  return request.method !== "GET" && request.method !== "HEAD" && !api?.match(request)?.endpoint.readOnly;
}
