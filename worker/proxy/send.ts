import { type ConnectionError, describeConnectionError, Refusal } from "../../core/cluster/errors.ts";
import type { Host } from "../../core/cluster/host.ts";
import type { PreparedRequest } from "../../core/cluster/prepare.ts";
import type { Environment } from "../environment.ts";
import { sendUnpooled } from "../local/services.ts";
import { followBody } from "./body.ts";

export interface ClusterResponse extends Pick<Response, "status" | "statusText" | "headers"> {
  body: ReadableStream<Uint8Array> | Uint8Array | null;
}

interface SendOptions {
  env: Environment;
  host: Host;
  signal: AbortSignal;
  body?: ReadableStream<Uint8Array> | undefined;
}

const DEFAULT_TIMEOUT = 300_000;

/** Sends once, and follows no redirect. The host's timeout runs until the last byte of the response. */
export async function send(request: PreparedRequest, options: SendOptions): Promise<ClusterResponse> {
  const { timeout = DEFAULT_TIMEOUT } = options.host;
  const timedOut = new AbortController();
  const timer = setTimeout(() => timedOut.abort(), timeout);
  const stopTimer = (): void => clearTimeout(timer);
  const signal = AbortSignal.any([timedOut.signal, options.signal]);

  const { method, url, headers, mayWrite } = request;
  const body = request.hasBody ? options.body : undefined;
  // Cloudflare would otherwise answer from its cache when a path ends like a file, as in /files/_doc/a.pdf.
  const init: RequestInit = { method, headers, body, signal, redirect: "manual", cache: "no-store" };
  let error: ConnectionError;
  try {
    const response = await (sendUnpooled(options.env, request, signal) ?? fetch(url, init));
    if (response instanceof Response) {
      const { status, statusText } = response;
      return { status, statusText, headers: response.headers, body: await followBody(response, stopTimer) };
    }
    error = response;
  } catch (thrown) {
    error = timedOut.signal.aborted ? { cause: "timeout", timeout } : { cause: findCause(thrown) };
  }
  stopTimer();
  const message = describeConnectionError(error, url.origin, mayWrite);
  throw error.cause === "timeout"
    ? new Refusal(504, "timed_out", message)
    : new Refusal(502, "unreachable", message);
}

/** The runtime's own message is not passed on, because it can quote the URL with its query. */
function findCause(error: unknown): ConnectionError["cause"] {
  const message = String(error).replace(/https?:\/\/\S+/g, "");
  if (/certificate/i.test(message)) return "certificate";
  if (/TLS handshake/i.test(message)) return "handshake";
  if (/DNS lookup/i.test(message)) return "dns";
  return /invalid HTTP response/i.test(message) ? "not_http" : "lost";
}
