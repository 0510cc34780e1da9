import { mayWrite } from "../../core/api/api.ts";
import { WRITE_IN_DOUBT } from "../../core/cluster/gateway.ts";
import type { Host } from "../../core/cluster/host.ts";
import { selectApi } from "../../definitions/api.ts";
import { Refusal } from "../refusal.ts";
import type { Delivery } from "./delivery.ts";
import { followBody } from "./reply-body.ts";

const api = selectApi();

export interface Reply extends Pick<Response, "status" | "statusText" | "headers"> {
  body: ReadableStream<Uint8Array> | Uint8Array | null;
}

const defaultTimeout = 300_000;
/** What `cache: "no-store"` adds to a request, for those that Node sends in the Worker's place. */
const NO_STORE_HEADERS = { "cache-control": "no-cache", pragma: "no-cache" };

/** One attempt, never repeated and never redirected. The timeout runs until the last byte of the reply. */
export async function send(
  delivery: Delivery,
  host: Host,
  callerGone: AbortSignal,
  unpooled?: Fetcher,
): Promise<Reply> {
  const { method, target } = delivery;
  const milliseconds = host.timeout ?? defaultTimeout;
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), milliseconds);
  const stopTimer = (): void => clearTimeout(timer);
  const signal = AbortSignal.any([timeout.signal, callerGone]);
  try {
    const reply = await fetchOnce(delivery, signal, unpooled);
    const { status, statusText, headers } = reply;
    return { status, statusText, headers, body: await followBody(reply, stopTimer) };
  } catch (error) {
    stopTimer();
    const doubt = mayWrite({ method, path: target.path }, api) ? ` ${WRITE_IN_DOUBT}` : "";
    if (timeout.signal.aborted) {
      throw new Refusal(
        504,
        "timed_out",
        `${target.url.origin} did not answer within ${milliseconds / 1000} s, and may still be running the request. Raise this host's "timeout" in ES_HOSTS, or use wait_for_completion=false.${doubt}`,
      );
    }
    throw new Refusal(502, "unreachable", `${target.url.origin} ${explain(error, doubt)}`);
  }
}

/**
 * When a kept connection breaks, workerd repeats a PUT or DELETE that has no body. So these get a connection of
 * their own. An empty chunked body would stop the repeat too, but a cluster or a gateway may take it for a body.
 */
async function fetchOnce(delivery: Delivery, signal: AbortSignal, unpooled?: Fetcher): Promise<Response> {
  const { method, target, headers, body } = delivery;
  // Cloudflare would otherwise answer from its cache when a path ends like a file, as in /files/_doc/a.pdf.
  const init: RequestInit = { method, headers, body, signal, redirect: "manual", cache: "no-store" };
  if (!unpooled || body || (method !== "PUT" && method !== "DELETE")) return fetch(target.url, init);
  const sent = { ...NO_STORE_HEADERS, ...Object.fromEntries(headers) };
  const order = JSON.stringify({ url: target.url, method, headers: sent });
  const reply = await unpooled.fetch("http://unpooled/", {
    method: "POST",
    body: order,
    signal,
    redirect: "manual",
  });
  const failure = reply.headers.get("x-unpooled-failure");
  if (failure) throw new Error(failure);
  return reply;
}

/** The runtime's own words are not passed on: they can quote the URL with its query. */
function explain(error: unknown, doubt: string): string {
  const words = String(error).replace(/https?:\/\/\S+/g, "");
  if (/certificate/i.test(words)) {
    return "has a TLS certificate that is not trusted, has expired or is for another name. Nothing was sent. searchpad serve trusts a private CA named in NODE_EXTRA_CA_CERTS.";
  }
  if (/TLS handshake/i.test(words)) {
    return "failed the TLS handshake. Nothing was sent. If it does not speak HTTPS on that port, write http://.";
  }
  if (/DNS lookup/i.test(words)) return "could not be reached: its name does not resolve. Nothing was sent.";
  if (/invalid HTTP response/i.test(words)) {
    return `answered with something other than HTTP. Check the scheme and port of its URL.${doubt}`;
  }
  // The runtime reports a refused connection and a dropped one alike.
  return `could not be reached: it refused the connection, or closed it without answering. Check that it is running, and the scheme, name and port of its URL.${doubt}`;
}
