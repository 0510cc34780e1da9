import type { Context, MiddlewareHandler } from "hono";
import type { SessionKind } from "../../core/deployment/config.ts";
import { readAccessSettings, type WorkerEnv } from "../environment.ts";
import { Refusal } from "../refusal.ts";
import { accessProblem } from "./cloudflare.ts";
import { hasSession } from "./session.ts";
import { checkToken } from "./token.ts";

/** Lets a caller through only by a way in that the operator configured. */
export const requireAccess: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  context.set("session", await admit(context));
  await next();
};

/** Returns the session that let the caller in, when one did. */
async function admit(context: Context<WorkerEnv>): Promise<SessionKind | undefined> {
  const { token, application, isPublic } = readAccessSettings(context.env);
  if (isPublic) return undefined;
  // Sessions come first, so that wrong guesses from the same address lock out nobody who has one.
  if (token && (await hasSession(context, token))) return "token";
  const problem = application && (await accessProblem(context, application));
  if (application && !problem) return "access";

  const given = context.req.header("x-searchpad-token");
  if (token && given) {
    await checkToken(context, given, token);
    return undefined;
  }
  if (token) {
    throw new Refusal(
      401,
      "token_required",
      "This Searchpad needs its access token. Sign in on its page, or send ACCESS_TOKEN in the x-searchpad-token header.",
    );
  }
  if (problem) throw problem;
  if (context.env.LOOPBACK === true) return undefined;
  throw new Refusal(
    401,
    "closed",
    "This Searchpad is closed until a way in is configured. Set the secret ACCESS_TOKEN (npx wrangler secret put ACCESS_TOKEN), set ACCESS_TEAM_DOMAIN and ACCESS_AUD for Cloudflare Access, or set PUBLIC=true for read-only use by everyone.",
  );
}
