import type { Context } from "hono";
import {
  ENTITY_PARTS,
  type EntityPart,
  type EntitySwitch,
  GAPS_HEADER,
  type Gap,
  parseIndexNames,
} from "../../core/assist/names/entities.ts";
import { chooseHost, readClusters } from "../clusters.ts";
import type { WorkerEnv } from "../environment.ts";
import { streamOf } from "../stream-of.ts";
import { type Caller, fetchPart } from "./part.ts";

const sources: Record<EntityPart, { parameter: EntitySwitch; path: string }> = {
  mappings: { parameter: "fields", path: "/_mapping" },
  aliases: { parameter: "indices", path: "/_alias" },
  dataStreams: { parameter: "dataStreams", path: "/_data_stream" },
  legacyTemplates: { parameter: "templates", path: "/_template" },
  indexTemplates: { parameter: "templates", path: "/_index_template" },
  componentTemplates: { parameter: "templates", path: "/_component_template" },
};

/** Asks for the parts that are switched on, all at once, and splices the answers into one object. */
export async function serveEntities(context: Context<WorkerEnv>): Promise<Response> {
  const request = context.req.raw;
  const query = new URL(request.url).searchParams;
  const clusters = await readClusters(context.env, "settled");
  const host = chooseHost(clusters, query.get("host") ?? undefined);
  const caller = { request, host, allowedHeaders: clusters.requestHeaders };
  const answers = await Promise.all(ENTITY_PARTS.map((part) => answerFor(part, query, caller)));

  const pieces: (string | Uint8Array)[][] = [];
  const gaps: string[] = [];
  for (const [index, part] of ENTITY_PARTS.entries()) {
    const answer = answers[index];
    if (typeof answer === "string") gaps.push(`${part}=${answer}`);
    pieces.push([`${index === 0 ? "{" : ","}"${part}":`], Array.isArray(answer) ? answer : ["{}"]);
  }
  const headers = new Headers({ "content-type": "application/json" });
  if (gaps.length > 0) headers.set(GAPS_HEADER, gaps.join(","));
  if (context.env.LOOPBACK) headers.set("content-encoding", "identity");
  return new Response(streamOf(bytesOf([...pieces.flat(), "}"])), { headers });
}

async function answerFor(
  part: EntityPart,
  query: URLSearchParams,
  caller: Caller,
): Promise<Uint8Array[] | Gap | undefined> {
  const { parameter, path } = sources[part];
  if (query.get(parameter)?.toLowerCase() !== "true") return undefined;
  if (part !== "mappings") return fetchPart(path, caller);

  const names = parseIndexNames(query.getAll("fieldsIndices").join(","));
  if (names.length === 0) return "bad_indices";
  // One name that is missing would otherwise cost the fields of the others.
  const leniency = names.length > 1 ? "?ignore_unavailable=true" : "";
  return fetchPart(`/${names.map(encodeURIComponent).join(",")}${path}${leniency}`, caller);
}

async function* bytesOf(pieces: (string | Uint8Array)[]): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  for (const piece of pieces) yield typeof piece === "string" ? encoder.encode(piece) : piece;
}
