import type { Agent, ClientRequest, IncomingMessage } from "node:http";
import { pipeline, Readable, type Transform } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import type { Api } from "../core/api/api.ts";
import {
  type ConnectionError,
  describeConnectionError,
  parseRedirect,
  parseWarnings,
} from "../core/cluster/errors.ts";
import { type Host, parseHosts } from "../core/cluster/host.ts";
import { prepare } from "../core/cluster/prepare.ts";
import { createSandboxHost } from "../core/deployment/config.ts";
import type { WireRequest } from "../core/language/wire.ts";
import { describeError } from "../core/text/wording.ts";
import { EXIT, Failure, readErrorCode, UsageError } from "./failure.ts";
import type { SandboxOptions } from "./sandbox/sandbox.ts";

/** An `import` would read every export of the module, and its WebSocket takes longer to load than all the rest. */
const http = process.getBuiltinModule("node:http");

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;
const CONNECT_SECONDS = 15;
/** A cluster sends one `Warning` header for each deprecation, and Node's own limit is 16 kB. */
export const MAX_HEADER_SIZE = 1024 * 1024;

const DECODERS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["x-gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);

export interface ClusterResponse {
  status: number;
  statusText: string;
  contentType: string;
  /** Where a redirect leads. */
  location: string | undefined;
  warnings: string[];
  /** Decompressed, and otherwise untouched. Read it to its end; it fails if the response was cut off. */
  body: Readable;
}

export interface Client {
  /** Sends once. Rejects with a `Refusal` if nothing was sent, and with a `Failure` if no response began. */
  send(request: WireRequest): Promise<ClusterResponse>;
  close(): Promise<void>;
}

export type Sender = Pick<Client, "send">;

/** A client that keeps its connections to one host open. It follows no redirect and retries nothing. */
export async function openClient(host: Host, api: Api): Promise<Client> {
  const clusterAgent = await createAgent(host.url);
  const kibanaAgent = host.kibana && (await createAgent(host.kibana.url));
  let lastSent = performance.now();

  async function send(request: WireRequest): Promise<ClusterResponse> {
    // Output to a paused reader blocks the event loop, which then has yet to see that the connection closed.
    if (performance.now() - lastSent > 1000) await delay(5);
    lastSent = performance.now();
    const { method, url, headers, mayWrite } = await prepare(host, request, {
      api,
      canSendGetWithBody: true,
    });
    // A Buffer, because Node writes a string body and the headers in one encoding.
    const bytes = request.body === undefined ? undefined : Buffer.from(request.body);
    // Node frames the body of a GET or DELETE only when told its length.
    if (bytes) headers["content-length"] = String(bytes.length);
    // On loopback, compressing costs more time than it saves.
    if (!LOOPBACK.test(url.hostname)) headers["accept-encoding"] ??= "gzip";

    const agent = request.isKibana ? kibanaAgent : clusterAgent;
    const path = url.href.slice(url.origin.length);
    const call = http.request(url, { method, path, headers, agent, maxHeaderSize: MAX_HEADER_SIZE });
    const response = await awaitResponse(call.end(bytes), host.timeout);
    if ("cause" in response) {
      const server = (request.isKibana && host.kibana) || host;
      throw new Failure(EXIT.unreachable, describeConnectionError(response, server.url, mayWrite));
    }
    const { location, warning } = response.headers;
    // What follows status 101 is not HTTP, so it is no body, and the connection is of no further use.
    const isSwitched = response.statusCode === 101;
    if (isSwitched) call.destroy();
    const body = method === "HEAD" ? response : decompress(response);
    return {
      status: response.statusCode ?? 0,
      statusText: response.statusMessage ?? "",
      contentType: response.headers["content-type"] ?? "",
      location: location && parseRedirect(location, url.href),
      warnings: warning ? parseWarnings(warning) : [],
      body: isSwitched ? Readable.from([]) : body,
    };
  }

  async function close(): Promise<void> {
    clusterAgent.destroy();
    kibanaAgent?.destroy();
  }

  return { send, close };
}

async function createAgent(url: string): Promise<Agent> {
  const transport = url.startsWith("https:") ? await import("node:https") : http;
  return new transport.Agent({ keepAlive: true });
}

/** Resolves to the start of the response, or to why there is none. `timeout` limits silence, in milliseconds. */
export function awaitResponse(
  call: ClientRequest,
  timeout?: number,
): Promise<IncomingMessage | ConnectionError> {
  let isConnected = false;
  call.once("socket", (socket) => {
    isConnected = call.reusedSocket;
    if (isConnected) return;
    const giveUp = (): void => void call.destroy(new Error(`gave up after ${CONNECT_SECONDS} s`));
    const timer = setTimeout(giveUp, CONNECT_SECONDS * 1000);
    socket.once("close", () => clearTimeout(timer));
    socket.once(call.protocol === "https:" ? "secureConnect" : "connect", () => {
      isConnected = true;
      clearTimeout(timer);
    });
  });

  return new Promise((resolve) => {
    call.on("response", resolve);
    // Node reports status 101 in this event alone.
    call.on("upgrade", (response, socket) => {
      socket.destroy();
      resolve(response);
    });
    call.on("error", (error) => resolve({ cause: findCause(error, isConnected), detail: error.message }));
    if (!timeout) return;
    call.setTimeout(timeout, () => {
      if (isConnected) resolve({ cause: "timeout", timeout });
      call.destroy(new Error(`silent for its timeout of ${timeout} ms`));
    });
  });
}

function findCause(error: Error, isConnected: boolean): ConnectionError["cause"] {
  const code = readErrorCode(error) ?? "";
  if (isConnected) return code.startsWith("HPE_") ? "not_http" : "closed";
  if (code === "ECONNREFUSED") return "refused";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "dns";
  if (/SELF_SIGNED|UNABLE_TO_/.test(code) || /certificate/i.test(error.message)) return "certificate";
  return code === "EPROTO" || code.startsWith("ERR_SSL") ? "handshake" : "unconnected";
}

function decompress(response: IncomingMessage): Readable {
  const decoder = DECODERS.get(response.headers["content-encoding"]?.toLowerCase() ?? "");
  const isEmpty = response.statusCode === 204 || response.headers["content-length"] === "0";
  // A failure reaches the reader through the last stream.
  return decoder && !isEmpty ? pipeline(response, decoder(), () => undefined) : response;
}

/**
 * The host that a command was told to use: `--es`, else the first of ES_HOSTS, else none. An `--es` that
 * is the name or the bare URL of an entry of ES_HOSTS gets that entry's credentials and settings.
 */
export function chooseHost(es: string | undefined): Host | undefined {
  const configured = readHosts(process.env.ES_HOSTS ?? "");
  if (es === undefined) return configured[0];
  const named = configured.find((host) => host.name === es);
  if (named) return named;

  const [given] = readHosts(JSON.stringify([es]), "--es");
  if (given?.auth) return given;
  return configured.find((host) => host.url === given?.url) ?? given;
}

function readHosts(value: string, flag?: string): Host[] {
  try {
    return parseHosts(value);
  } catch (error) {
    const message = describeError(error);
    throw new UsageError(flag ? message.replace(/^ES_HOSTS, entry \d+/, flag) : message);
  }
}

/** Connects to the host or, without one, to the sandbox. */
export async function connect(
  host: Host | undefined,
  options: SandboxOptions & { api: Api },
): Promise<Client> {
  if (host) return openClient(host, options.api);
  const { openSandbox } = await import("./sandbox/sandbox.ts");
  const sandbox = await openSandbox(options).catch((error: unknown) => {
    throw error instanceof Failure ? error : new Failure(EXIT.unreachable, describeError(error));
  });
  options.onProgress?.(`Using the sandbox, ${sandbox.engine} ${sandbox.version} at ${sandbox.url}`);
  const client = await openClient(createSandboxHost(sandbox.url), options.api);
  return { send: client.send, close: () => client.close().then(sandbox.close) };
}
