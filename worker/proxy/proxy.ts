import type { Context } from "hono";
import { chooseHost, readClusters } from "../clusters.ts";
import type { WorkerEnv } from "../environment.ts";
import { Refusal } from "../refusal.ts";
import { makeDeliverable } from "./delivery.ts";
import { replyHeaders, upstreamHeaders } from "./headers.ts";
import { checkRequest } from "./policy.ts";
import { bodyOf } from "./request-body.ts";
import { send } from "./send.ts";
import { resolveTarget } from "./target.ts";

const methods = ["GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "OPTIONS"];

export async function proxy(context: Context<WorkerEnv>): Promise<Response> {
  const request = context.req.raw;
  const query = new URL(request.url).searchParams;
  const method = query.get("method")?.toUpperCase() ?? "";
  const path = query.get("path");
  if (!methods.includes(method)) {
    throw new Refusal(400, "bad_method", `Set the "method" parameter to one of ${methods.join(", ")}.`);
  }
  if (!path) throw new Refusal(400, "bad_path", 'Set the "path" parameter, for example to /_search.');

  const clusters = await readClusters(context.env, "settled");
  const host = chooseHost(clusters, query.get("host") ?? undefined);
  const target = resolveTarget(host, path);
  const body = await checkRequest({ method, target, body: await bodyOf(request) }, host, clusters.isPublic);
  const headers = upstreamHeaders(request.headers, clusters.requestHeaders, host, target);
  const delivery = await makeDeliverable({ method, target, headers, body }, host);

  const reply = await send(delivery, host, request.signal, context.env.UNPOOLED);
  const response = new Response(reply.body, { headers: replyHeaders(reply, target) });
  // Miniflare would compress the reply, which gains nothing on loopback and holds its start back.
  if (context.env.LOOPBACK) response.headers.set("content-encoding", "identity");
  return response;
}
