import type { ClientRequest, IncomingMessage } from "node:http";
import { pipeline, Readable, type Transform } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { redirectTarget } from "../../core/cluster/gateway.ts";
import type { Host } from "../../core/cluster/host.ts";
import { parseWarnings } from "../../core/cluster/warnings.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { http } from "./http.ts";
import { outgoingFor } from "./outgoing.ts";
import { serversOf } from "./servers.ts";
import { unreachable } from "./unreachable.ts";

const CONNECT_SECONDS = 15;
/** A cluster sends one `Warning` header for each deprecation, and Node's own limit is 16 kB. */
const HEADER_LIMIT = 1024 * 1024;

const DECODERS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["x-gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);

export interface Reply {
  status: number;
  statusText: string;
  contentType: string;
  /** Where a redirect leads. */
  location: string | undefined;
  warnings: string[];
  /** Decompressed, and otherwise untouched. Read it to its end; it fails if the reply was cut off. */
  body: Readable;
}

export interface Client {
  /** Sends once. Rejects with `Refused` if nothing was sent, and with a `Failure` if no reply began. */
  send(request: WireRequest): Promise<Reply>;
  close(): void;
}

/** A client that keeps its connections to one host open. It follows no redirect and retries nothing. */
export async function openClient(host: Host): Promise<Client> {
  const servers = await serversOf(host);
  let lastSent = performance.now();

  async function send(request: WireRequest): Promise<Reply> {
    // Output to a paused reader blocks the event loop, which then has yet to see that the connection closed.
    if (performance.now() - lastSent > 1000) await delay(5);
    lastSent = performance.now();
    const { server, path, headers } = outgoingFor(host, servers, request);
    const { base, protocol, hostname, port, agent } = server;
    const { method } = request;
    const call = http.request({
      protocol,
      hostname,
      port,
      path,
      method,
      headers,
      agent,
      maxHeaderSize: HEADER_LIMIT,
    });
    const response = await responseTo(call, request.body, base, host.timeout);
    const { location, warning } = response.headers;
    // What follows status 101 is not HTTP, so it is no body, and the connection is of no further use.
    const isSwitched = response.statusCode === 101;
    if (isSwitched) call.destroy();
    const body = method === "HEAD" ? response : decoded(response);
    return {
      status: response.statusCode ?? 0,
      statusText: response.statusMessage ?? "",
      contentType: response.headers["content-type"] ?? "",
      location: location && redirectTarget(location, base.origin + path),
      warnings: warning ? parseWarnings(warning) : [],
      body: isSwitched ? Readable.from([]) : body,
    };
  }

  function close(): void {
    servers.cluster.agent.destroy();
    servers.kibana?.agent.destroy();
  }

  return { send, close };
}

function responseTo(
  call: ClientRequest,
  body: string | undefined,
  base: URL,
  timeout?: number,
): Promise<IncomingMessage> {
  let isConnected = false;
  call.once("socket", (socket) => {
    isConnected = call.reusedSocket;
    if (isConnected) return;
    const timer = setTimeout(
      () => call.destroy(new Error(`no connection within ${CONNECT_SECONDS} s`)),
      CONNECT_SECONDS * 1000,
    );
    socket.once("close", () => clearTimeout(timer));
    socket.once(base.protocol === "https:" ? "secureConnect" : "connect", () => {
      isConnected = true;
      clearTimeout(timer);
    });
  });
  if (timeout)
    call.setTimeout(timeout, () => call.destroy(new Error(`silent for its timeout of ${timeout} ms`)));

  return new Promise((resolve, reject) => {
    call.on("response", resolve);
    // Node reports status 101 in this event alone.
    call.on("upgrade", (response, socket) => {
      socket.destroy();
      resolve(response);
    });
    call.on("error", (error) => reject(unreachable(error, base, isConnected)));
    // As a Buffer, because Node writes a string body and the headers in one encoding.
    call.end(body === undefined ? undefined : Buffer.from(body));
  });
}

function decoded(response: IncomingMessage): Readable {
  const decoder = DECODERS.get(response.headers["content-encoding"]?.toLowerCase() ?? "");
  const isEmpty = response.statusCode === 204 || response.headers["content-length"] === "0";
  // A failure reaches the reader through the last stream.
  return decoder && !isEmpty ? pipeline(response, decoder(), () => undefined) : response;
}
