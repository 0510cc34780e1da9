import type { Context } from "hono";
import {
  ENTITY_PARTS,
  type EntityPart,
  type EntitySwitch,
  GAPS_HEADER,
  type Gap,
  parseIndexNames,
} from "../../core/assist/entities.ts";
import { Refusal } from "../../core/cluster/errors.ts";
import { prepare } from "../../core/cluster/prepare.ts";
import type { WorkerEnv } from "../environment.ts";
import { type ChosenHost, chooseHost } from "../hosts.ts";
import { skipCompression } from "../local/loopback.ts";
import { toStream } from "./body.ts";
import { send } from "./send.ts";

const SOURCES: Record<EntityPart, { parameter: EntitySwitch; path: string }> = {
  mappings: { parameter: "fields", path: "/_mapping" },
  aliases: { parameter: "indices", path: "/_alias" },
  dataStreams: { parameter: "dataStreams", path: "/_data_stream" },
  legacyTemplates: { parameter: "templates", path: "/_template" },
  indexTemplates: { parameter: "templates", path: "/_index_template" },
  componentTemplates: { parameter: "templates", path: "/_component_template" },
};

const MAX_PART_BYTES = 10 * 1024 * 1024;
const MAX_TIMEOUT = 5000;

/** A JSON object as the bytes that the cluster sent, or the reason why there is none. */
type Part = Uint8Array[] | Gap;

/** Fetches the parts that are switched on, all at once, and splices them into one object. */
export async function serveEntities(context: Context<WorkerEnv>): Promise<Response> {
  const query = new URL(context.req.url).searchParams;
  const chosen = await chooseHost(context.env, query.get("host"));
  const get = (path: string): Promise<Part> => fetchObject(path, context, chosen);
  const results = await Promise.all(ENTITY_PARTS.map((part) => fetchPart(part, query, get)));

  const pieces: (string | Uint8Array)[][] = [];
  const gaps: string[] = [];
  for (const [index, part] of ENTITY_PARTS.entries()) {
    const result = results[index];
    if (typeof result === "string") gaps.push(`${part}=${result}`);
    pieces.push([`${index === 0 ? "{" : ","}"${part}":`], Array.isArray(result) ? result : ["{}"]);
  }
  const headers = new Headers({ "content-type": "application/json" });
  if (gaps.length > 0) headers.set(GAPS_HEADER, gaps.join(","));
  skipCompression(headers, context.env);
  return new Response(toStream(encodePieces([...pieces.flat(), "}"])), { headers });
}

async function fetchPart(
  part: EntityPart,
  query: URLSearchParams,
  get: (path: string) => Promise<Part>,
): Promise<Part | undefined> {
  const { parameter, path } = SOURCES[part];
  if (query.get(parameter)?.toLowerCase() !== "true") return undefined;
  if (part !== "mappings") return get(path);

  const names = parseIndexNames(query.getAll("fieldsIndices").join(","));
  if (names.length === 0) return "bad_indices";
  // Otherwise one missing index would fail the request for all of them.
  const leniency = names.length > 1 ? "?ignore_unavailable=true" : "";
  return get(`/${names.map(encodeURIComponent).join(",")}${path}${leniency}`);
}

async function* encodePieces(pieces: (string | Uint8Array)[]): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for (const piece of pieces) yield typeof piece === "string" ? encoder.encode(piece) : piece;
}

async function fetchObject(
  path: string,
  { env, req }: Context<WorkerEnv>,
  { host, rules }: ChosenHost,
): Promise<Part> {
  const timeout = AbortSignal.timeout(Math.min(host.timeout ?? MAX_TIMEOUT, MAX_TIMEOUT));
  const { "content-type": _, ...given } = Object.fromEntries(req.raw.headers);
  // The id tells these requests from the user's own in the cluster's tasks and logs.
  const headers = { "x-opaque-id": "searchpad-autocomplete", ...given, accept: "application/json" };
  try {
    const prepared = await prepare(host, { method: "GET", path, headers }, rules);
    const signal = AbortSignal.any([timeout, req.raw.signal]);
    const { status, body } = await send(prepared, { env, host, signal });
    if (status === 200 && body) return await readObject(body);
    if (body instanceof ReadableStream) await body.cancel();
    return classifyStatus(status);
  } catch (error) {
    if (timeout.aborted) return "timed_out";
    return error instanceof Refusal ? classifyStatus(error.status) : "failed";
  }
}

function classifyStatus(status: number): Gap {
  if (status === 401 || status === 403) return "forbidden";
  if (status === 504) return "timed_out";
  // A cluster without an API takes its name for an index, or knows the path only for other methods.
  return [400, 404, 405, 410].includes(status) ? "not_found" : "failed";
}

/** Parsing would cost more CPU time than a Worker has, so only the two ends are looked at. */
async function readObject(body: ReadableStream<Uint8Array> | Uint8Array): Promise<Part> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let first: number | undefined;
  let last: number | undefined;
  for await (const chunk of body instanceof Uint8Array ? [body] : body) {
    size += chunk.length;
    if (size > MAX_PART_BYTES) return "too_large";
    chunks.push(chunk);
    first ??= chunk.find(isVisible);
    last = chunk.findLast(isVisible) ?? last;
  }
  return String.fromCharCode(first ?? 0, last ?? 0) === "{}" ? chunks : "failed";
}

function isVisible(byte: number): boolean {
  return byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09;
}
