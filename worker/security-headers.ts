import type { Context, MiddlewareHandler } from "hono";
import { DATA_HEADERS, pageHeaders } from "../core/deployment/security-headers.ts";
import { parseSettings } from "../core/deployment/settings.ts";
import type { Environment, WorkerEnv } from "./environment.ts";

const servedAsPage = new WeakSet<Context>();

/** The page or one of its files. Only what this serves may run in a browser. */
export async function servePage(context: Context<WorkerEnv>): Promise<Response> {
  const asset = await context.env.ASSETS.fetch(context.req.raw);
  servedAsPage.add(context);
  // The headers of a fetched response cannot be changed.
  return new Response(asset.body, asset);
}

/** Comes before every guard, so that refusals have the headers too. */
export const addSecurityHeaders: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  await next();
  const headers = servedAsPage.has(context) ? pageHeaders(extraPrefixes(context.env)) : DATA_HEADERS;
  const sent = context.res.headers;
  for (const [name, value] of Object.entries(headers)) sent.set(name, value);
};

/** Keeps a reply out of every cache, unless its route says otherwise. */
export const forbidCaching: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  await next();
  const { headers } = context.res;
  if (!headers.has("cache-control")) headers.set("cache-control", "no-store");
};

function extraPrefixes({ LOAD_FROM_ORIGINS }: Environment): string[] {
  try {
    return parseSettings({ LOAD_FROM_ORIGINS }).loadFromOrigins;
  } catch {
    // The page has to load, because it is what shows the configuration's error.
    return [];
  }
}
