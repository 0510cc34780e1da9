import { listMembers, readItems } from "../json/members.ts";
import { isJson, skipSpace, tokenEnd, unquote } from "../json/tokens.ts";
import { decodeByteEscapes, withoutQuery } from "../text/url.ts";
import { UNIT_MILLISECONDS } from "../text/wording.ts";
import type { Endpoint } from "./api.ts";
import { splitPath, type Target } from "./router.ts";

// A scroll, a point in time or a kept result holds a cluster's memory and files until it expires or is closed.

/** The parts of a request that a host's policy and the public limits read. */
export interface CheckedRequest extends Target {
  method: string;
  body?: string | undefined;
}

type Pair = [name: string, value: string];

const MAX_LIFETIME_MINUTES = 5;
const LIFETIME_NAMES = ["scroll", "keep_alive", "page_timeout"];
/** With one of these and no `keep_alive`, EQL, SQL and async searches keep their result for five days. */
const KEEPING_NAMES = ["keep_on_completion", "wait_for_completion_timeout"];
const TEMPLATE_ENDPOINTS = ["search_template", "msearch_template", "rank_eval"];
const ENDPOINTS_WITH_LIMITED_BODIES = new Set([
  ...TEMPLATE_ENDPOINTS,
  "async_search.submit",
  "eql.search",
  "esql.async_query",
  "fleet.msearch",
  "fleet.search",
  "indices.analyze",
  "msearch",
  "open_point_in_time",
  "scroll",
  "search",
  "sql.query",
]);
/** A text without these names, an escape or the marks of a binary format cannot spell a limited key. */
const MAY_HOLD_LIMITED_KEY =
  /scroll|keep_|page_timeout|wait_for_completion|_path|[\\\ufffd]|[^\P{Cc}\t\r\n]/u;

/** The key that names the ids to close, or undefined when the request closes nothing. */
export function findClosingKey(
  { method, path, isKibana }: Omit<CheckedRequest, "body">,
  endpoint?: Endpoint,
): string | undefined {
  if (endpoint?.name === "clear_scroll") return "scroll_id";
  if (endpoint?.name === "close_point_in_time") return "id";
  // OpenSearch's route, which the definitions lack.
  const closesPointInTime = method === "DELETE" && splitPath(path).join("/") === "_search/point_in_time";
  return closesPointInTime && !isKibana ? "pit_id" : undefined;
}

/** Whether a closing request names at least one id, and nothing that a cluster could read as all of them. */
export function closesOnlyByIds(request: CheckedRequest, key: string, idsInPath?: string): boolean {
  const parameters = readParameters(request.path);
  const inPath = idsInPath === undefined ? [] : [idsInPath];
  const lists = [...inPath, ...findValues(parameters, key)].map((list) => list.split(","));
  for (const body of listBodies(request, parameters)) {
    if (!isJson(body)) return false;
    for (const [name, value] of listMembers(body)) {
      const items = value.startsWith("[") ? readItems(value) : [value];
      if (name !== key || !items.every((item) => item.startsWith('"'))) return false;
      lists.push(items.map(unquote));
    }
  }
  return lists.length > 0 && lists.every((ids) => ids.length > 0 && ids.every(isContextId));
}

/** An id is URL-safe base64. An underscore followed by a word, such as `_all`, is not an id. */
function isContextId(text: string): boolean {
  return /^[\w=-]+$/.test(text) && !/^_[a-z_]*$/i.test(text);
}

/** Whether `findExceededLimit` has to see the body of a request to this endpoint. */
export function hasLimitedBody(endpoint: Endpoint | undefined): endpoint is Endpoint {
  return endpoint !== undefined && ENDPOINTS_WITH_LIMITED_BODIES.has(endpoint.name);
}

/** A message about the limit of a public Searchpad that the request exceeds, if it exceeds one. */
export function findExceededLimit(request: CheckedRequest, endpoint?: Endpoint): string | undefined {
  const parameters = readParameters(request.path);
  let asked = parameters.filter(([name]) => isTopLevelName(name));
  if (hasLimitedBody(endpoint)) {
    const bodies = listBodies(request, parameters).filter((body) => MAY_HOLD_LIMITED_KEY.test(body));
    const documents = bodies.flatMap((body) => (endpoint.body === "ndjson" ? body.split("\n") : body));
    if (!documents.every((document) => document.trim() === "" || isJson(document))) {
      return "A public Searchpad checks how long a search stays open, and cannot read this body. Send plain JSON, without comments.";
    }
    asked = asked.concat(documents.flatMap((document) => [...readLimitedMembers(document, endpoint)]));
  }

  const file = asked.find(([name]) => name.endsWith("_path"));
  if (file)
    return "A public Searchpad does not let _analyze read files of the cluster. Give the words inline.";
  const limit = `A public Searchpad keeps a scroll, a point in time or a result for at most ${MAX_LIFETIME_MINUTES} minutes.`;
  const tooLong = asked.find(([name, value]) => LIFETIME_NAMES.includes(name) && !isWithinLimit(value));
  if (tooLong) return `${limit} Set ${tooLong[0]} to ${MAX_LIFETIME_MINUTES}m or less.`;
  const keeps = asked.some(([name, value]) => KEEPING_NAMES.includes(name) && value !== "false");
  if (keeps && hasLimitedBody(endpoint) && findValues(asked, "keep_alive").length === 0) {
    return `${limit} Add keep_alive, with ${MAX_LIFETIME_MINUTES}m or less.`;
  }
  return undefined;
}

function isTopLevelName(name: string): boolean {
  return LIFETIME_NAMES.includes(name) || KEEPING_NAMES.includes(name);
}

function isWithinLimit(duration: string): boolean {
  const [, count, unit = ""] = /^(\d+) *([a-z]+)$/.exec(duration.trim().toLowerCase()) ?? [];
  const milliseconds = Number(count) * (UNIT_MILLISECONDS.get(unit) ?? Number.NaN);
  return duration === "0" || milliseconds <= MAX_LIFETIME_MINUTES * 60_000;
}

/** The members of valid JSON that a limit applies to, repeated keys included. A query's field of the same name is skipped. */
function* readLimitedMembers(json: string, endpoint: Endpoint): Generator<Pair> {
  const isTemplate = TEMPLATE_ENDPOINTS.includes(endpoint.name);
  const parents: string[] = [];
  let key = "";
  let previous = "";
  for (let from = skipSpace(json, 0); from < json.length; from = skipSpace(json, from + previous.length)) {
    const token = json.slice(from, tokenEnd(json, from));
    if (token === ":") key = unquote(previous);
    const isLimited =
      (parents.length === 1 && isTopLevelName(key)) ||
      (key === "keep_alive" && (isTemplate || parents.at(-1) === "pit")) ||
      (endpoint.name === "indices.analyze" && key.endsWith("_path"));
    const text = token.startsWith('"') ? unquote(token) : token;
    if (previous === ":" && isLimited && token !== "null") yield [key, text];
    // A template can be a string that holds the whole search.
    if (isTemplate && token.startsWith('"')) {
      for (const [, value = ""] of text.matchAll(/"keep_alive"(?:\s*:\s*"(\w*)")?/g))
        yield ["keep_alive", value];
    }
    if (token === "{" || token === "[") parents.push(key);
    if (token === "}" || token === "]") parents.pop();
    previous = token;
  }
}

/** A cluster takes the body from the `source` parameter too. */
function listBodies({ body }: CheckedRequest, parameters: Pair[]): string[] {
  return [...(body ? [body] : []), ...findValues(parameters, "source")];
}

function findValues(pairs: Pair[], wanted: string): string[] {
  return pairs.filter(([name]) => name === wanted).map(([, value]) => value);
}

/** Splits the query both with and without `;`, which ends a parameter in some versions. All skip a leading `=`. */
function readParameters(path: string): Pair[] {
  const query = path.slice(withoutQuery(path).length + 1);
  return [...new Set([...query.split("&"), ...query.split(/[&;]/)])].map((parameter) => {
    const [, name = "", value = ""] = /^=*([^=]*)=?(.*)$/s.exec(parameter) ?? [];
    return [decodeParameter(name), decodeParameter(value)];
  });
}

function decodeParameter(text: string): string {
  const bytes = Uint8Array.from(decodeByteEscapes(text.replaceAll("+", " ")), (byte) => byte.charCodeAt(0));
  return new TextDecoder().decode(bytes);
}
