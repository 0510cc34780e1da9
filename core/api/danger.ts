import type { WireRequest } from "../language/wire.ts";
import { bytesDecoded } from "../percent.ts";
import { type EndpointMatcher, segmentsOf } from "./endpoints.ts";

export type Danger =
  | "deletes an index"
  | "deletes a data stream"
  | "deletes by query"
  | "deletes by wildcard"
  | "closes by wildcard";

const BY_ENDPOINT = new Map<string | undefined, Danger>([
  ["indices.delete", "deletes an index"],
  ["dangling_indices.delete_dangling_index", "deletes an index"],
  ["indices.delete_data_stream", "deletes a data stream"],
  ["delete_by_query", "deletes by query"],
]);

/** What a request would destroy, if it is one to ask about first. */
export function dangerOf(request: WireRequest, findEndpoint: EndpointMatcher): Danger | undefined {
  const { method, path, body = "" } = request;
  if (method !== "DELETE" && method !== "POST") return undefined;
  const segments = segmentsOf(path).filter(Boolean).map(plainSpelling);
  const query = new URLSearchParams(/\?.*/s.exec(path)?.[0]);
  const endpoint = endpointOf(method, segments, findEndpoint);
  if (endpoint === "delete") return undefined;

  const hasWildcard = [...segments, ...query.getAll("index")].some(isWildcard);
  if (method === "DELETE") return hasWildcard ? "deletes by wildcard" : BY_ENDPOINT.get(endpoint);
  if (endpoint === "indices.close" || endpoint === "ml.close_job") {
    return hasWildcard ? "closes by wildcard" : undefined;
  }
  if (endpoint === "indices.update_aliases" && [body, ...query.getAll("source")].some(removesIndex)) {
    return "deletes an index";
  }
  return BY_ENDPOINT.get(endpoint);
}

/** Clusters take more forms than the specification lists, so each is looked up as the listed one it stands for. */
function endpointOf(method: string, segments: string[], findEndpoint: EndpointMatcher): string | undefined {
  const find = (...parts: string[]): string | undefined => findEndpoint(parts.join("/"), method)?.name;
  const listed = find(...segments);
  const [first = "", second = "", third = ""] = segments;
  if (first === "kbn:") return undefined;
  // Elasticsearch 7 has /{index}/{type}/_delete_by_query, where later versions see a document's id.
  if (segments.length === 3 && third === "_delete_by_query") return find("index", third);
  if (listed || segments.length > 3) return listed;
  if (segments.length === 3) {
    return first.startsWith("_") || second.startsWith("_") ? undefined : find(first, "_doc", third);
  }
  // The index can also come from the query, as in DELETE /?index=a and POST /_close?index=*.
  if (method === "DELETE") return segments.length < 2 ? find("index") : undefined;
  return find("index", segments.at(-1) ?? "");
}

/** Decodes the characters that can spell an API's name, a list or a wildcard. */
function plainSpelling(segment: string): string {
  return bytesDecoded(segment, /[\w*,]/);
}

function isWildcard(names: string): boolean {
  return names.includes("*") || names.split(",").includes("_all");
}

function removesIndex(body: string): boolean {
  const unescaped = body.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return /\bremove_index["']?\s*:/.test(unescaped);
}
