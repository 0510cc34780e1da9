import { CONNECTION_CAUSES, type ConnectionError } from "../../core/cluster/errors.ts";
import type { PreparedRequest } from "../../core/cluster/prepare.ts";
import type { SandboxReport } from "../../core/deployment/config.ts";
import type { Environment, ShareStore } from "../environment.ts";

// Clients of the services that `searchpad serve` runs in Node. Their other ends are in cli/serve/services.ts.

/** Asking for the report costs as much as proxying a request, so it is reused for this many milliseconds. */
const REPORT_LIFETIME = 250;
/** What `cache: "no-store"` adds to a request. */
const NO_STORE_HEADERS = { "cache-control": "no-cache", pragma: "no-cache" };

let latest: { report: SandboxReport; expires: number } | undefined;

/** The state of the sandbox, if `serve` runs one. With `wait`, it resolves once the sandbox is no longer starting. */
export async function readSandbox(
  { SANDBOX }: Environment,
  wait: boolean,
): Promise<SandboxReport | undefined> {
  if (!SANDBOX) return undefined;
  if (wait && latest?.report.state === "ready" && Date.now() < latest.expires) return latest.report;
  const response = await SANDBOX.fetch(`http://sandbox/${wait ? "settled" : "now"}`);
  const report = await response.json<SandboxReport>();
  latest = { report, expires: Date.now() + REPORT_LIFETIME };
  return report;
}

/**
 * When a kept connection breaks, workerd repeats a PUT or DELETE that has no body, so Node sends these on a new
 * connection. An empty chunked body would stop the repeat too, but a cluster or a gateway may take it for a body.
 * Returns undefined for a request that `fetch` can send safely.
 */
export function sendUnpooled(
  { UNPOOLED }: Environment,
  { method, url, headers, hasBody }: PreparedRequest,
  signal: AbortSignal,
): Promise<Response | ConnectionError> | undefined {
  if (!UNPOOLED || hasBody || (method !== "PUT" && method !== "DELETE")) return undefined;
  const body = JSON.stringify({ url, method, headers: { ...NO_STORE_HEADERS, ...headers } });
  const sent = UNPOOLED.fetch("http://unpooled/", { method: "POST", body, signal, redirect: "manual" });
  return sent.then((response) => {
    const failure = response.headers.get("x-unpooled-failure");
    return failure ? { cause: CONNECTION_CAUSES.find((cause) => cause === failure) ?? "lost" } : response;
  });
}

/** The data folder of `serve`, or else KV. */
export function selectShareStore({ SHARE_FOLDER, SHARES }: Environment): ShareStore {
  if (!SHARE_FOLDER) return SHARES;
  const call = async (method: string, key: string, body?: string, ttl?: number): Promise<string | null> => {
    const query = new URLSearchParams({ key, ...(ttl && { ttl: String(ttl) }) });
    const response = await SHARE_FOLDER.fetch(`http://shares/?${query}`, { method, body });
    if (!response.ok) throw new Error("The data folder failed. The terminal says why.");
    return response.status === 204 ? null : response.text();
  };
  return {
    get: (key) => call("GET", key),
    put: async (key, value, options) => void (await call("PUT", key, value, options?.expirationTtl)),
    delete: async (key) => void (await call("DELETE", key)),
  };
}
