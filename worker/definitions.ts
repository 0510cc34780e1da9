import type { Context } from "hono";
import { parseDeployment } from "../core/api/deployment.ts";
import { assetPath } from "../definitions/asset.ts";
import { settingsReader, type WorkerEnv } from "./environment.ts";
import { Refusal } from "./refusal.ts";

const readDeployment = settingsReader(({ DEPLOYMENT }) => parseDeployment(DEPLOYMENT));

/** Streams the file that the build wrote for this deployment. It is too large to bundle or parse here. */
export async function serveDefinitions({ env, req }: Context<WorkerEnv>): Promise<Response> {
  const deployment = readDeployment(env);
  const asset = await env.ASSETS.fetch(new URL(`/${assetPath(deployment)}`, req.url));
  const etag = asset.headers.get("etag");
  // For a file that is missing, the page comes back.
  if (!asset.ok || !etag || !asset.headers.get("content-type")?.includes("json")) {
    throw new Refusal(
      500,
      "internal_error",
      "The definitions are missing. Run npm run build, and deploy again.",
    );
  }
  return new Response(asset.body, {
    headers: { "content-type": "application/json", "cache-control": "private, no-cache", etag },
  });
}
