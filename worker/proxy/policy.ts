import { findBreach } from "../../core/api/policy.ts";
import { findClosingKey, findPublicExcess, hasLimitedBody } from "../../core/api/search-contexts.ts";
import type { Host } from "../../core/cluster/host.ts";
import { selectApi } from "../../definitions/api.ts";
import { Refusal } from "../refusal.ts";
import type { Delivery } from "./delivery.ts";
import { readAtMost } from "./request-body.ts";
import type { Target } from "./target.ts";

const api = selectApi();

/** A body that has to be checked is held in memory, and scanned within the Worker's CPU time. */
const MAX_CHECKED_MEGABYTES = 1;

/** Refuses what the host's `proxyFilter` or `readOnly` rules out. */
export function enforcePolicy(host: Host, method: string, target: Target, body?: string): void {
  const breach = findBreach(host, method, { ...target, query: readQuery(target), body }, api);
  if (breach) throw new Refusal(403, breach.code, breach.message);
}

/**
 * Enforces the host's policy and the limits of a public Searchpad. Resolves to the body to send, which is read
 * first only when a rule depends on it.
 */
export async function checkRequest(
  { method, target, body }: Omit<Delivery, "headers">,
  host: Host,
  isPublic: boolean,
): Promise<Delivery["body"]> {
  const isLimited = isPublic && !target.isKibana;
  const endpoint =
    isLimited || host.readOnly ? api.match({ path: target.path, method })?.endpoint : undefined;
  const needsBody =
    (isLimited && hasLimitedBody(endpoint)) ||
    (host.readOnly && findClosingKey(method, target.path, endpoint));
  const bytes = body && needsBody ? await readForChecking(body) : undefined;
  const text = bytes && decodeForChecking(bytes);

  enforcePolicy(host, method, target, text);
  const request = { path: target.path, query: readQuery(target), body: text };
  const excess = isLimited && findPublicExcess(request, endpoint);
  if (excess) throw new Refusal(403, "public_limit", excess);
  return bytes ? (new Response(bytes).body ?? undefined) : body;
}

function readQuery({ url }: Target): string {
  return url.search.slice(1);
}

async function readForChecking(body: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const bytes = await readAtMost(body, MAX_CHECKED_MEGABYTES * 2 ** 20);
  if (bytes) return bytes;
  throw new Refusal(
    413,
    "body_too_long",
    `This host checks the body of this request, which may be at most ${MAX_CHECKED_MEGABYTES} MiB. Shorten it.`,
  );
}

/** A cluster could read other letters in bytes that are not UTF-8 than the check does. */
function decodeForChecking(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    throw new Refusal(
      403,
      "body_not_checked",
      "This host checks the body of this request. Send it as JSON in UTF-8.",
    );
  }
}
