import type { Context } from "hono";
import { parseTarget } from "../../core/api/router.ts";
import { parseRedirect, Refusal } from "../../core/cluster/errors.ts";
import { type ClusterRequest, prepare } from "../../core/cluster/prepare.ts";
import type { WorkerEnv } from "../environment.ts";
import { chooseHost } from "../hosts.ts";
import { skipCompression } from "../local/loopback.ts";
import { openBody } from "./body.ts";
import { type ClusterResponse, send } from "./send.ts";

const METHODS = ["GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "OPTIONS"];

/** Sends the request that the call describes, and streams the cluster's response back. */
export async function proxy({ env, req }: Context<WorkerEnv>): Promise<Response> {
  const query = new URL(req.url).searchParams;
  const request = readRequest(query, req.raw.headers);
  const { host, rules } = await chooseHost(env, query.get("host"));
  const body = await openBody(req.raw);
  const prepared = await prepare(host, { ...request, body }, rules);
  const response = await send(prepared, { env, host, signal: req.raw.signal, body: body?.stream() });

  const headers = describeResponse(response, prepared.url);
  skipCompression(headers, env);
  return new Response(response.body, { headers });
}

function readRequest(query: URLSearchParams, headers: Headers): ClusterRequest {
  const method = query.get("method")?.toUpperCase() ?? "";
  const path = query.get("path");
  if (!METHODS.includes(method)) {
    throw new Refusal(400, "bad_method", `Set the "method" parameter to one of ${METHODS.join(", ")}.`);
  }
  if (!path) throw new Refusal(400, "bad_path", 'Set the "path" parameter, for example to /_search.');
  // The page lists the headers that its user wrote, which tells them from those that the browser adds.
  const written = headers.get("x-searchpad-headers")?.toLowerCase();
  const writtenHeaders = written?.split(/[\s,]+/).filter(Boolean);
  return { method, ...parseTarget(path), headers: Object.fromEntries(headers), writtenHeaders };
}

/** The proxy's own status is 200, so the cluster's goes in a header. */
function describeResponse(response: ClusterResponse, url: URL): Headers {
  const headers = new Headers({
    "x-console-proxy-status-code": String(response.status),
    "x-console-proxy-status-text": response.statusText,
  });
  for (const name of ["content-type", "warning"]) {
    const value = response.headers.get(name);
    if (value !== null) headers.set(name, value);
  }
  const location = response.status >= 300 && parseRedirect(response.headers.get("location"), url.href);
  if (location) headers.set("x-console-proxy-location", location);
  return headers;
}
