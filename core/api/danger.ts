import type { WireRequest } from "../language/wire.ts";
import { decodeByteEscapes, parseQuery } from "../text/url.ts";
import { type Api, guessEndpoint } from "./api.ts";
import { splitPath } from "./router.ts";

export type Danger =
  | "deletes an index"
  | "deletes a data stream"
  | "deletes by query"
  | "deletes by wildcard"
  | "closes by wildcard"
  | "deletes a backing index"
  | "deletes a transform's destination index"
  | "deletes a job's results"
  | "deletes a snapshot"
  | "deletes the system indices, users and roles included"
  | "discards a shard's data";

const BY_ENDPOINT = new Map<string | undefined, Danger>([
  ["indices.delete", "deletes an index"],
  ["dangling_indices.delete_dangling_index", "deletes an index"],
  ["indices.delete_data_stream", "deletes a data stream"],
  ["delete_by_query", "deletes by query"],
  ["search_application.delete_behavioral_analytics", "deletes a data stream"],
  ["features.reset_features", "deletes the system indices, users and roles included"],
  ["transform.reset_transform", "deletes a transform's destination index"],
  ["ml.reset_job", "deletes a job's results"],
  ["ml.delete_job", "deletes a job's results"],
  ["snapshot.delete", "deletes a snapshot"],
]);

/** Endpoints that destroy only when the body holds `body`, or when the query switches `flag` on. */
const BY_OPTION = new Map<string | undefined, { danger: Danger; body?: RegExp; flag?: string }>([
  ["indices.update_aliases", { danger: "deletes an index", body: /\bremove_index["']?\s*:/ }],
  [
    "indices.modify_data_stream",
    { danger: "deletes a backing index", body: /\bdelete_backing_index["']?\s*:/ },
  ],
  [
    "transform.delete_transform",
    { danger: "deletes a transform's destination index", flag: "delete_dest_index" },
  ],
  [
    "ml.revert_model_snapshot",
    {
      danger: "deletes a job's results",
      body: /\bdelete_intervening_results["']?\s*:\s*["']?true/,
      flag: "delete_intervening_results",
    },
  ],
  ["cluster.reroute", { danger: "discards a shard's data", body: /\baccept_data_loss["']?\s*:\s*["']?true/ }],
  [
    "ilm.move_to_step",
    { danger: "deletes an index", body: /"next_step"\s*:\s*\{[^{}]*"phase"\s*:\s*"delete"/ },
  ],
  // A script can turn the update into a deletion, with ctx.op = 'delete'.
  ["update_by_query", { danger: "deletes by query", body: /\bop\b[\s'"\\\]]*=[\s\\]*['"]delete\b/ }],
]);

/** What a request would destroy, if it is one to ask about first. */
export function findDanger(request: WireRequest, api: Api): Danger | undefined {
  const { method, path, body = "" } = request;
  if (method !== "DELETE" && method !== "POST") return undefined;
  const segments = splitPath(path).filter(Boolean).map(decodeSegment);
  const query = parseQuery(path);
  const endpoint = guessEndpoint({ ...request, path: segments.join("/") }, api)?.name;
  if (endpoint === "delete") return undefined;

  const hasWildcard = [...segments, ...query.getAll("index")].some(isWildcard);
  if (method === "DELETE" && hasWildcard) return "deletes by wildcard";
  if (endpoint === "indices.close" || endpoint === "ml.close_job") {
    return hasWildcard ? "closes by wildcard" : undefined;
  }
  const option = BY_OPTION.get(endpoint);
  if (!option) return BY_ENDPOINT.get(endpoint);
  // A flag without a value is on.
  const isFlagOn = option.flag !== undefined && query.getAll(option.flag).some((value) => value !== "false");
  const isInBody = [body, ...query.getAll("source")].some((text) => option.body?.test(unescapeJson(text)));
  return isFlagOn || isInBody ? option.danger : undefined;
}

/** Decodes the characters that can spell an API's name, a list or a wildcard. */
function decodeSegment(segment: string): string {
  return decodeByteEscapes(segment, /[\w*,]/);
}

function isWildcard(names: string): boolean {
  return names.includes("*") || names.split(",").includes("_all");
}

function unescapeJson(body: string): string {
  return body.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}
