import type { Context, MiddlewareHandler } from "hono";
import { parseFlavour } from "../core/api/engine.ts";
import { Refusal } from "../core/cluster/errors.ts";
import { DATA_HEADERS, pageHeaders } from "../core/deployment/security-headers.ts";
import { parseSettings } from "../core/deployment/settings.ts";
import { assetPath } from "../definitions/asset.ts";
import { createSettingsReader, type Environment, type WorkerEnv } from "./environment.ts";

const servedAsPage = new WeakSet<Context>();

/** The page or one of its files. Only what this serves may run in a browser. */
export async function servePage(context: Context<WorkerEnv>): Promise<Response> {
  const asset = await context.env.ASSETS.fetch(context.req.raw);
  servedAsPage.add(context);
  // The headers of a fetched response cannot be changed.
  return new Response(asset.body, asset);
}

/** Comes before every guard, so that refusals have the headers too. Data is not cached unless its route says so. */
export const addSecurityHeaders: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  await next();
  const isPage = servedAsPage.has(context);
  const added = isPage ? pageHeaders(readLoadFromOrigins(context.env)) : DATA_HEADERS;
  const { headers } = context.res;
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  if (!isPage && !headers.has("cache-control")) headers.set("cache-control", "no-store");
};

function readLoadFromOrigins({ LOAD_FROM_ORIGINS }: Environment): string[] {
  try {
    return parseSettings({ LOAD_FROM_ORIGINS }).loadFromOrigins;
  } catch {
    // The page has to load, because it is what shows the configuration's error.
    return [];
  }
}

const readFlavour = createSettingsReader(({ DEPLOYMENT }) => parseFlavour(DEPLOYMENT));

/** Streams the file that the build wrote for this deployment. It is too large to bundle or parse here. */
export async function serveDefinitions({ env, req }: Context<WorkerEnv>): Promise<Response> {
  const asset = await env.ASSETS.fetch(new URL(`/${assetPath(readFlavour(env))}`, req.url));
  const etag = asset.headers.get("etag");
  // For a file that is missing, the page comes back.
  if (!asset.ok || !etag || !asset.headers.get("content-type")?.includes("json")) {
    const message = "The definitions are missing. Run npm run build, and deploy again.";
    throw new Refusal(500, "internal_error", message);
  }
  return new Response(asset.body, {
    headers: { "content-type": "application/json", "cache-control": "private, no-cache", etag },
  });
}
