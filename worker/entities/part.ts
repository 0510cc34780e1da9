import type { Gap } from "../../core/assist/names/entities.ts";
import type { Host } from "../../core/cluster/host.ts";
import { upstreamHeaders } from "../proxy/headers.ts";
import { enforcePolicy } from "../proxy/policy.ts";
import { send } from "../proxy/send.ts";
import { resolveTarget } from "../proxy/target.ts";
import { Refusal } from "../refusal.ts";

const sizeLimit = 10 * 1024 * 1024;
const timeLimit = 5000;

export interface Caller {
  request: Request;
  host: Host;
  allowedHeaders: string[];
}

/** The cluster's JSON object at `path`, as the bytes that came, or the reason why there is none. */
export async function fetchPart(path: string, caller: Caller): Promise<Uint8Array[] | Gap> {
  const { request, host, allowedHeaders } = caller;
  const patience = AbortSignal.timeout(Math.min(host.timeout ?? timeLimit, timeLimit));
  try {
    const target = resolveTarget(host, path);
    enforcePolicy(host, "GET", target);
    const headers = upstreamHeaders(askingForJson(request.headers), allowedHeaders, host, target);
    const reply = await send(
      { method: "GET", target, headers },
      host,
      AbortSignal.any([patience, request.signal]),
    );
    if (reply.status === 200 && reply.body) return await readObject(reply.body);
    if (reply.body instanceof ReadableStream) await reply.body.cancel();
    return gapOf(reply.status);
  } catch (error) {
    if (patience.aborted) return "timed_out";
    return error instanceof Refusal ? gapOf(error.status) : "failed";
  }
}

function askingForJson(incoming: Headers): Headers {
  const headers = new Headers(incoming);
  headers.set("accept", "application/json");
  headers.delete("content-type");
  headers.delete("x-searchpad-headers");
  // Tells these requests from the user's own in the cluster's tasks and logs.
  if (!headers.has("x-opaque-id")) headers.set("x-opaque-id", "searchpad-autocomplete");
  return headers;
}

function gapOf(status: number): Gap {
  if (status === 401 || status === 403) return "forbidden";
  if (status === 504) return "timed_out";
  // A cluster without an API takes its name for an index, or knows the path only for other methods.
  return [400, 404, 405, 410].includes(status) ? "not_found" : "failed";
}

/** Parsing would cost more CPU time than a Worker has, so only the two ends are looked at. */
async function readObject(body: ReadableStream<Uint8Array> | Uint8Array): Promise<Uint8Array[] | Gap> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let first: number | undefined;
  let last: number | undefined;
  for await (const chunk of body instanceof Uint8Array ? [body] : body) {
    size += chunk.length;
    if (size > sizeLimit) return "too_large";
    chunks.push(chunk);
    first ??= chunk.find(isVisible);
    last = chunk.findLast(isVisible) ?? last;
  }
  return String.fromCharCode(first ?? 0, last ?? 0) === "{}" ? chunks : "failed";
}

function isVisible(byte: number): boolean {
  return byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09;
}
