import type { Host } from "../../core/hosts.ts";
import { Refusal } from "../refusal.ts";
import type { Delivery } from "./delivery.ts";

const defaultTimeout = 300_000;

/** One attempt, never repeated and never redirected. The timeout runs until the last byte of the reply. */
export async function send(delivery: Delivery, host: Host, callerGone: AbortSignal): Promise<Response> {
  const { method, target, headers, body } = delivery;
  const milliseconds = host.timeout ?? defaultTimeout;
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), milliseconds);
  const stopTimer = (): void => clearTimeout(timer);
  const signal = AbortSignal.any([timeout.signal, callerGone]);
  try {
    const reply = await fetch(target.url, { method, headers, body, signal, redirect: "manual" });
    return followToEnd(reply, stopTimer);
  } catch (error) {
    stopTimer();
    if (timeout.signal.aborted) {
      throw new Refusal(
        504,
        "timed_out",
        `${target.url.origin} did not answer within ${milliseconds / 1000} s, and may still be running the request. Raise this host's "timeout" in ES_HOSTS, or use wait_for_completion=false.`,
      );
    }
    throw new Refusal(502, "unreachable", `${target.url.origin} ${explain(error)}`);
  }
}

/** A body that is handed on untouched outlives this request's timers, so a stalled one would never time out. */
function followToEnd(reply: Response, onEnd: () => void): Response {
  if (!reply.body) {
    onEnd();
    return reply;
  }
  const { readable, writable } = new IdentityTransformStream();
  reply.body.pipeTo(writable).then(onEnd, onEnd);
  return new Response(readable, reply);
}

/** The runtime's own words are not passed on: they can quote the URL with its query. */
function explain(error: unknown): string {
  if (/certificate|TLS|SSL/i.test(String(error))) {
    return "failed the TLS handshake. Check that it speaks HTTPS and that its certificate is trusted; searchpad serve trusts a private CA named in NODE_EXTRA_CA_CERTS.";
  }
  return "could not be reached, or closed the connection without answering. Check that it is running, and the scheme, name and port of its URL.";
}
