import { redirectTarget } from "../../core/cluster/gateway.ts";
import { type Host, INTERNAL_ORIGIN_HEADER, KIBANA_HEADERS } from "../../core/cluster/host.ts";
import { Refusal } from "../refusal.ts";
import type { Reply } from "./send.ts";
import type { Target } from "./target.ts";

/**
 * The caller's allowed headers, then the host's own. The page lists the headers that its user wrote in
 * `x-searchpad-headers`, which tells them from those that the browser adds.
 */
export function upstreamHeaders(
  incoming: Headers,
  configured: string[],
  host: Host,
  target: Target,
): Headers {
  const allowed = target.isKibana ? [...new Set([...configured, INTERNAL_ORIGIN_HEADER])] : configured;
  const stored = new Map(Object.entries({ ...host.headers, ...(target.isKibana && KIBANA_HEADERS) }));
  if (target.isKibana && host.kibanaAuthorization) stored.set("authorization", host.kibanaAuthorization);

  const written = incoming
    .get("x-searchpad-headers")
    ?.toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  for (const name of written ?? []) {
    if (target.isKibana && Object.hasOwn(KIBANA_HEADERS, name)) continue;
    if (!allowed.includes(name)) {
      throw new Refusal(
        400,
        "header_not_allowed",
        `A request cannot set the header ${name}. Remove it, or add it to REQUEST_HEADERS. Allowed now: ${allowed.join(", ")}.`,
      );
    }
    if (stored.has(name)) {
      throw new Refusal(
        400,
        "header_not_allowed",
        `This host is configured with its own ${name} header. Remove yours.`,
      );
    }
  }

  const headers = new Headers([...stored]);
  for (const name of allowed) {
    const value = incoming.get(name);
    const isBrowserDefault = name === "accept" && written?.includes(name) === false;
    if (value !== null && !isBrowserDefault && !stored.has(name)) headers.set(name, value);
  }
  return headers;
}

export function replyHeaders(reply: Reply, target: Target): Record<string, string> {
  const headers: Record<string, string> = {
    "x-console-proxy-status-code": String(reply.status),
    "x-console-proxy-status-text": reply.statusText,
  };
  for (const name of ["content-type", "warning"]) {
    const value = reply.headers.get(name);
    if (value !== null) headers[name] = value;
  }
  const location = reply.status >= 300 && redirectTarget(reply.headers.get("location"), target.url.href);
  if (location) headers["x-console-proxy-location"] = location;
  return headers;
}
