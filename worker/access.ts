import type { MiddlewareHandler } from "hono";
import { parseAccessSettings } from "../core/settings.ts";
import { type Environment, readSettings, type WorkerEnv } from "./environment.ts";
import { Refusal } from "./refusal.ts";

/** Lets a caller through only by a way in that the operator configured. */
export const requireAccess: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  await admit(context.req.raw, context.env);
  await next();
};

async function admit(request: Request, env: Environment): Promise<void> {
  const { token, usesCloudflareAccess, isPublic } = readSettings(env, parseAccessSettings);
  if (isPublic) return;
  if (token !== undefined) {
    const given = request.headers.get("x-searchpad-token");
    if (given !== null && (await isSameSecret(given, token))) return;
    const problem = given === null ? "This Searchpad needs its access token." : "The access token is wrong.";
    throw new Refusal(401, "token_required", `${problem} Send ACCESS_TOKEN in the x-searchpad-token header.`);
  }
  if (usesCloudflareAccess) {
    throw new Refusal(
      401,
      "access_unsupported",
      "ACCESS_TEAM_DOMAIN or ACCESS_AUD is set, but this version cannot verify Cloudflare Access, so it stays closed. Set ACCESS_TOKEN, or PUBLIC=true for read-only use by everyone.",
    );
  }
  if (env.LOOPBACK === true) return;
  throw new Refusal(
    401,
    "closed",
    "This Searchpad is closed until a way in is configured. Set the secret ACCESS_TOKEN (npx wrangler secret put ACCESS_TOKEN), or set PUBLIC=true for read-only use by everyone.",
  );
}

/** Compares digests, so that the time taken tells neither the secret's length nor its content. */
async function isSameSecret(given: string, secret: string): Promise<boolean> {
  return crypto.subtle.timingSafeEqual(await digest(given), await digest(secret));
}

function digest(text: string): Promise<ArrayBuffer> {
  return crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
}
