import type { Context, MiddlewareHandler } from "hono";
import { Refusal } from "../../core/cluster/errors.ts";
import type { SessionKind } from "../../core/deployment/config.ts";
import { readAccessSettings, type WorkerEnv } from "../environment.ts";
import { isLoopback } from "../local/loopback.ts";
import { findAccessRefusal } from "./cloudflare.ts";
import { checkToken, hasSession } from "./session.ts";

/** Refuses a caller who passes none of the kinds of authentication that the operator configured. */
export const requireAuthentication: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  context.set("session", await authenticate(context));
  await next();
};

/** Resolves to the kind of the caller's session, if the caller has one. */
async function authenticate(context: Context<WorkerEnv>): Promise<SessionKind | undefined> {
  const { token, application, isPublic } = readAccessSettings(context.env);
  if (isPublic) return undefined;
  // Sessions come first, so that wrong guesses from the same address lock out nobody who has one.
  if (token && (await hasSession(context, token))) return "token";
  const accessRefusal = application && (await findAccessRefusal(context, application));
  if (application && !accessRefusal) return "access";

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
  if (accessRefusal) throw accessRefusal;
  if (isLoopback(context.env)) return undefined;
  throw new Refusal(
    401,
    "closed",
    "This Searchpad is closed until authentication is configured. Set the secret ACCESS_TOKEN (npx wrangler secret put ACCESS_TOKEN), set ACCESS_TEAM_DOMAIN and ACCESS_AUD for Cloudflare Access, or set PUBLIC=true for read-only use by everyone.",
  );
}

/** For a route that only reads, but that another site could use to put load on a cluster. */
export const refuseOtherOrigin: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (isFromAnotherOrigin(context.req.raw)) {
    const message = "A page on another site cannot call this route. Use Searchpad's own page.";
    throw new Refusal(403, "cross_site", message);
  }
  await next();
};

/** A browser adds a custom header to a cross-site request only after a preflight, which is never granted. */
export const refuseCrossSite: MiddlewareHandler<WorkerEnv> = (context, next) =>
  refuseOtherOrigin(context, async () => {
    if (context.req.header("kbn-xsrf") === undefined) {
      throw new Refusal(403, "xsrf_required", "This route needs a kbn-xsrf header. Add kbn-xsrf: true.");
    }
    await next();
  });

function isFromAnotherOrigin({ headers }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  return origin !== null && URL.parse(origin)?.host !== headers.get("host");
}
