import { type Api, type Endpoint, mayWrite, takesNdjson } from "../api/api.ts";
import { findMisleadingName, findRefusal } from "../api/policy.ts";
import { type Match, splitPath, type Target } from "../api/router.ts";
import { findClosingKey, findExceededLimit, hasLimitedBody } from "../api/search-contexts.ts";
import { hasDotSegment, withoutQuery } from "../text/url.ts";
import { type HeaderRequest, prepareHeaders } from "./auth.ts";
import { Refusal } from "./errors.ts";
import type { Host } from "./host.ts";

/** A body that is still arriving. It is read only when a rule depends on it. */
export interface StreamedBody {
  /** Resolves to undefined when the body has more than `limit` bytes. It may be called more than once. */
  read(limit: number): Promise<Uint8Array | undefined>;
}

export interface ClusterRequest extends Target, HeaderRequest {
  method: string;
  body?: string | StreamedBody | undefined;
}

/** How the Worker and the command line differ. */
export interface PrepareOptions {
  api: Api;
  /** False for `fetch`. Such a request then goes as POST, or with its body in the `source` parameter. */
  canSendGetWithBody: boolean;
  /**
   * The only headers that a request may set, and then only where the host has none of its own.
   * Without this list a request may set any header, and its own replace the host's.
   */
  allowedHeaders?: readonly string[];
  /** Applies the limits of a public Searchpad. */
  isPublic?: boolean;
}

export interface PreparedRequest {
  method: string;
  url: URL;
  /** By lower-case name, with the credentials. */
  headers: Record<string, string>;
  /** Whether to send the request's body, unchanged. False when it has none, or it has moved into the URL. */
  hasBody: boolean;
  mayWrite: boolean;
}

/** What the URL parser would drop, cut off at, or read as a slash. */
const ALTERED_BY_PARSER = /[\p{Cc} #\\]/gu;
/** A gateway that serves a prefix may decode a path, or drop `;parameters`, before it resolves dots. */
const DISGUISED_PARENT_SEGMENT = /(^|\/|%2f|%5c)(\.|%2e){2}($|\/|%2f|%5c|;|%3b)/i;

/** A streamed body that has to be checked is held in memory, and scanned within the Worker's CPU time. */
const MAX_CHECKED_MEGABYTES = 1;
/** The default of a cluster's `http.max_initial_line_length`. */
const MAX_REQUEST_LINE = 4096;

/** The APIs below an index that take GET and POST on every version 7 cluster. */
const KNOWN_TO_VERSION_7 = new Set([
  "count",
  "explain",
  "field_caps",
  "indices.analyze",
  "indices.validate_query",
  "mget",
  "msearch",
  "msearch_template",
  "mtermvectors",
  "rank_eval",
  "search",
  "search_shards",
  "search_template",
  "termvectors",
]);

/** Decides what is sent to a host for a request. Rejects with a `Refusal` if nothing may be sent. */
export async function prepare(
  host: Host,
  given: ClusterRequest,
  options: PrepareOptions,
): Promise<PreparedRequest> {
  const { api } = options;
  const { url, path } = resolveUrl(host, given);
  // Every rule reads the path that will be sent, not the caller's spelling of it.
  const request = { ...given, path };
  const match = request.isKibana ? undefined : api.match(request);
  await enforcePolicy(host, request, match?.endpoint, options);

  const { method, body } = request;
  const headers = prepareHeaders(host, request, options.allowedHeaders);
  const prepared = { method, url, headers, hasBody: body !== undefined, mayWrite: mayWrite(request, api) };
  if (body === undefined) return prepared;

  headers["content-type"] ??= takesNdjson(request, api) ? "application/x-ndjson" : "application/json";
  prepared.method = chooseMethod(host, request, match, options);
  return canSendBody(prepared.method, options) ? prepared : moveBodyToQuery(prepared, body);
}

/** Builds the URL, and refuses one that is not under the host's own. `path` is the part below the host's prefix. */
function resolveUrl(host: Host, { path, isKibana }: Target): { url: URL; path: string } {
  const base = isKibana ? host.kibana?.url : host.url;
  if (base === undefined) {
    const message = 'A kbn: path needs a Kibana. Give this host a "kibana" URL in ES_HOSTS.';
    throw new Refusal(400, "no_kibana", message);
  }
  const relative = path.replace(/^\//, "").replace(ALTERED_BY_PARSER, encodeURIComponent);
  if (/^https?:\/\//i.test(relative)) {
    throw new Refusal(400, "bad_path", "The path is a full URL. Give only the part after the host.");
  }

  const url = new URL(base + relative);
  const hasPrefix = base !== `${url.origin}/`;
  const typed = withoutQuery(relative);
  const hasDots = hasDotSegment(typed) || (hasPrefix && DISGUISED_PARENT_SEGMENT.test(typed));
  if (hasDots || !url.href.startsWith(base)) {
    const message = 'The path has a "." or ".." segment, which would change where it leads. Remove it.';
    throw new Refusal(400, "bad_path", message);
  }
  return { url, path: url.href.slice(base.length - 1) };
}

/** Enforces the host's `proxyFilter` and `readOnly`, and the limits of a public Searchpad. */
async function enforcePolicy(
  host: Host,
  request: ClusterRequest,
  endpoint: Endpoint | undefined,
  { api, isPublic }: PrepareOptions,
): Promise<void> {
  const isLimited = isPublic && !request.isKibana;
  const needsBody =
    (isLimited && hasLimitedBody(endpoint)) || (host.readOnly && findClosingKey(request, endpoint));
  const body = request.body && needsBody ? await readForChecking(request.body) : undefined;
  const checked = { ...request, body };

  const refusal = findRefusal(host, checked, api);
  if (refusal) throw refusal;
  const limit = isLimited && findExceededLimit(checked, endpoint);
  if (limit) throw new Refusal(403, "public_limit", limit);
}

async function readForChecking(body: string | StreamedBody): Promise<string> {
  if (typeof body === "string") return body;
  const bytes = await body.read(MAX_CHECKED_MEGABYTES * 2 ** 20);
  if (!bytes) {
    const message = `This host checks the body of this request, which may be at most ${MAX_CHECKED_MEGABYTES} MiB. Shorten it.`;
    throw new Refusal(413, "body_too_long", message);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    // A cluster could decode bytes that are not UTF-8 differently from this check.
    const message = "This host checks the body of this request. Send it as JSON in UTF-8.";
    throw new Refusal(403, "body_not_checked", message);
  }
}

/** The method for a request that has a body: its own, or another that reaches the same endpoint. */
function chooseMethod(
  host: Host,
  request: ClusterRequest,
  match: Match<Endpoint> | undefined,
  options: PrepareOptions,
): string {
  const { method, path, isKibana } = request;
  const endpoint = match?.endpoint;
  const alsoTakes = (other: string): boolean =>
    options.api.match({ path, method: other })?.endpoint === endpoint;

  if (host.readOnly && endpoint && postMayIndex(path, endpoint)) {
    if (alsoTakes("GET")) return "GET";
    const message = `A read-only host takes ${endpoint.name} only without a body. Remove the body.`;
    throw new Refusal(403, "read_only", message);
  }
  if (canSendBody(method, options)) return method;

  if (isKibana || (endpoint && !endpoint.body)) {
    const name = endpoint ? `(${endpoint.name})` : "on Kibana";
    const message = `${method} ${withoutQuery(path)} ${name} takes no body. Remove the body.`;
    throw new Refusal(400, "body_not_allowed", message);
  }
  const postMeansTheSame =
    match &&
    alsoTakes("POST") &&
    !postMayIndex(path, match.endpoint) &&
    findMisleadingName(path, match.route) === undefined;
  return postMeansTheSame ? "POST" : method;
}

function canSendBody(method: string, { canSendGetWithBody }: PrepareOptions): boolean {
  return canSendGetWithBody || (method !== "GET" && method !== "HEAD");
}

/** A version 7 cluster reads a POST to an API that it lacks as `/{index}/{type}/{id}`, and creates the index. */
function postMayIndex(path: string, endpoint: Endpoint): boolean {
  const isBelowIndex = [2, 3].includes(splitPath(path).length) && !path.startsWith("/_");
  return isBelowIndex && !KNOWN_TO_VERSION_7.has(endpoint.name);
}

async function moveBodyToQuery(
  prepared: PreparedRequest,
  body: string | StreamedBody,
): Promise<PreparedRequest> {
  const { method, url } = prepared;
  const { "content-type": type = "", ...headers } = prepared.headers;
  const reason = `The body of this ${method} has to travel in the "source" parameter, as a Worker cannot send ${method} with a body and POST might write.`;
  if (url.searchParams.has("source")) {
    const message = `${reason} The URL already has one: keep either it or the body.`;
    throw new Refusal(400, "source_conflict", message);
  }

  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : await body.read(MAX_REQUEST_LINE);
  const source = Array.from(bytes ?? [], encodeByte).join("");
  url.search += `${url.search ? "&" : "?"}source=${source}&source_content_type=${encodeURIComponent(type)}`;
  if (!bytes || `${method} ${url.pathname}${url.search} HTTP/1.1`.length > MAX_REQUEST_LINE) {
    const message = `${reason} That would pass the cluster's 4 kB limit on a request line. Shorten the body, or write POST if this API takes it.`;
    throw new Refusal(413, "body_too_long", message);
  }
  return { ...prepared, headers, hasBody: false };
}

function encodeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  if (/[\w.~:,*-]/.test(character)) return character;
  return `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}
