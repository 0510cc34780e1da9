import { type Endpoint, takesNdjson } from "../../core/api/api.ts";
import { findMisleadingName } from "../../core/api/policy.ts";
import { splitPath } from "../../core/api/router.ts";
import type { Host } from "../../core/cluster/host.ts";
import { selectApi } from "../../definitions/api.ts";
import { Refusal } from "../refusal.ts";
import { readAtMost } from "./request-body.ts";
import type { Target } from "./target.ts";

const api = selectApi();

export interface Delivery {
  method: string;
  target: Target;
  headers: Headers;
  body?: ReadableStream<Uint8Array>;
}

/** The default of a cluster's `http.max_initial_line_length`. */
const requestLineLimit = 4096;

/** The APIs below an index that take GET and POST on every version 7 cluster. */
const knownToVersion7 = new Set([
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

/** A version 7 cluster reads a POST to an API that it lacks as `/{index}/{type}/{id}`, and creates the index. */
function postMayIndex(path: string, endpoint: Endpoint): boolean {
  const segments = splitPath(path);
  const isBelowIndex = [2, 3].includes(segments.length) && !path.startsWith("/_");
  return isBelowIndex && !knownToVersion7.has(endpoint.name);
}

/** Workers cannot send GET with a body. Finds a form that they can send and that means the same. */
export async function makeDeliverable(delivery: Delivery, host: Host): Promise<Delivery> {
  const { method, target, headers, body } = delivery;
  if (!body) return delivery;
  if (!headers.has("content-type")) {
    headers.set(
      "content-type",
      takesNdjson({ path: target.path }, api) ? "application/x-ndjson" : "application/json",
    );
  }

  const endpoint = target.isKibana ? undefined : api.match({ path: target.path, method })?.endpoint;
  if (host.readOnly && endpoint && postMayIndex(target.path, endpoint)) {
    if (api.match({ path: target.path, method: "GET" })?.endpoint === endpoint)
      return moveBodyToQuery({ ...delivery, method: "GET" }, body);
    throw new Refusal(
      403,
      "read_only",
      `A read-only host takes ${endpoint.name} only without a body. Remove the body.`,
    );
  }
  if (method !== "GET" && method !== "HEAD") return delivery;

  if (target.isKibana || (endpoint && !endpoint.body)) {
    const name = endpoint ? ` (${endpoint.name})` : " on Kibana";
    throw new Refusal(
      400,
      "body_not_allowed",
      `${method} ${target.path}${name} takes no body. Remove the body.`,
    );
  }
  const postMeansTheSame =
    endpoint &&
    api.match({ path: target.path, method: "POST" })?.endpoint === endpoint &&
    !postMayIndex(target.path, endpoint) &&
    findMisleadingName(target.path, endpoint) === undefined;
  return postMeansTheSame ? { ...delivery, method: "POST" } : moveBodyToQuery(delivery, body);
}

async function moveBodyToQuery(delivery: Delivery, body: ReadableStream<Uint8Array>): Promise<Delivery> {
  const { method, target, headers } = delivery;
  const reason = `The body of this ${method} has to travel in the "source" parameter, as a Worker cannot send ${method} with a body and POST might write.`;
  if (target.url.searchParams.has("source")) {
    throw new Refusal(
      400,
      "source_conflict",
      `${reason} The URL already has one: keep either it or the body.`,
    );
  }

  const bytes = await readAtMost(body, requestLineLimit);
  const source = Array.from(bytes ?? [], percentEncoded).join("");
  const type = encodeURIComponent(headers.get("content-type") ?? "");
  const url = new URL(target.url);
  url.search += `${url.search ? "&" : "?"}source=${source}&source_content_type=${type}`;
  if (!bytes || `${method} ${url.pathname}${url.search} HTTP/1.1`.length > requestLineLimit) {
    throw new Refusal(
      413,
      "body_too_long",
      `${reason} That would pass the cluster's 4 kB limit on a request line. Shorten the body, or write POST if this API takes it.`,
    );
  }
  headers.delete("content-type");
  return { method, target: { ...target, url }, headers };
}

function percentEncoded(byte: number): string {
  const character = String.fromCharCode(byte);
  if (/[\w.~:,*-]/.test(character)) return character;
  return `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}
