import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { pipeline } from "node:stream";
import { json } from "node:stream/consumers";
import { getCACertificates } from "node:tls";
import { type Request, Response, type WorkerOptions } from "miniflare";
import * as v from "valibot";
import type { SandboxReport } from "../../core/deployment/config.ts";
import { describeError } from "../../core/text/wording.ts";
import { awaitResponse, MAX_HEADER_SIZE } from "../cluster.ts";
import { openShareFolder, type ShareFolder } from "./share-folder.ts";

// What Node does for the Worker under `searchpad serve`. The Worker's ends are in worker/local/services.ts.

export type Bindings = NonNullable<WorkerOptions["config"]["env"]>;

export interface ServiceOptions {
  /** Where shares are kept. Without it, they end with the runtime. */
  dataFolder?: string;
  /** Opens the Worker to callers on this machine. Without it, the Worker behaves as when deployed. */
  loopback: boolean;
  sandbox?: { now(): SandboxReport; settled(): Promise<SandboxReport> };
  /** Takes each line that the Worker or workerd logs. Without it, they go to the terminal. */
  onLog?(line: string): void;
}

const UnpooledRequest = v.object({
  url: v.string(),
  method: v.picklist(["PUT", "DELETE"]),
  headers: v.record(v.string(), v.string()),
});

const RETURNED_HEADERS = ["content-type", "content-length", "content-encoding", "warning", "location"];

export function bindServices({ dataFolder, loopback, sandbox, onLog }: ServiceOptions): Bindings {
  const bindings: Bindings = {};
  if (loopback) bindings.UNPOOLED = { type: "node-handler", handler: sendUnpooled };
  if (loopback) bindings.LOOPBACK = { type: "json", value: true };
  if (dataFolder) {
    const shares = openShareFolder(dataFolder);
    bindings.SHARE_FOLDER = {
      type: "fetcher",
      handler: (request: Request): Promise<Response> =>
        serveShareFolder(request, shares).catch((error: unknown) => {
          (onLog ?? console.error)(describeError(error));
          return new Response(null, { status: 500 });
        }),
    };
  }
  if (sandbox) {
    bindings.SANDBOX = {
      type: "fetcher",
      handler: async (request: { url: string }): Promise<Response> =>
        Response.json(request.url.endsWith("/settled") ? await sandbox.settled() : sandbox.now()),
    };
  }
  return bindings;
}

async function serveShareFolder(request: Request, shares: ShareFolder): Promise<Response> {
  const query = new URL(request.url).searchParams;
  const key = query.get("key") ?? "";
  const expiration = query.has("ttl") ? Date.now() + Math.ceil(Number(query.get("ttl")) * 1000) : undefined;
  if (request.method === "PUT") shares.put(key, await request.text(), expiration);
  if (request.method === "DELETE") shares.delete(key);
  const value = request.method === "GET" ? shares.get(key) : undefined;
  return value === undefined ? new Response(null, { status: 204 }) : new Response(value);
}

/**
 * Sends the request that the Worker describes in JSON, on a new connection, and passes the response back.
 * When no response begins, `x-unpooled-failure` has the cause.
 */
async function sendUnpooled(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const fail = (cause: string): void => void outgoing.writeHead(502, { "x-unpooled-failure": cause }).end();
  try {
    const call = createCall(await json(incoming));
    outgoing.once("close", () => call.destroy());
    const response = await awaitResponse(call.end());
    if ("cause" in response) return fail(response.cause);
    if (response.statusCode === 101) return fail("not_http");
    for (const name of RETURNED_HEADERS) {
      const value = response.headers[name];
      if (value !== undefined) outgoing.setHeader(name, value);
    }
    outgoing.writeHead(response.statusCode ?? 502, response.statusMessage).flushHeaders();
    pipeline(response, outgoing, () => undefined);
  } catch {
    fail("lost");
  }
}

function createCall(description: unknown): http.ClientRequest {
  const { url, method, headers: given } = v.parse(UnpooledRequest, description);
  // Node writes a header as Latin-1, and workerd as UTF-8.
  const headers = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, Buffer.from(value).toString("latin1")]),
  );
  const options = { method, headers, agent: false, maxHeaderSize: MAX_HEADER_SIZE };
  if (!url.startsWith("https:")) return http.request(url, options);
  return https.request(url, { ...options, ca: [...getCACertificates(), ...getCACertificates("system")] });
}
