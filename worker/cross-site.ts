import type { MiddlewareHandler } from "hono";
import type { WorkerEnv } from "./environment.ts";
import { Refusal } from "./refusal.ts";

const loopbackHost = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Another site can point its own name at 127.0.0.1, but cannot choose the Host header that the browser sends. */
export const refuseForeignHost: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (context.env.LOOPBACK && !loopbackHost.test(context.req.header("host") ?? "")) {
    throw new Refusal(
      403,
      "foreign_host",
      "searchpad serve answers only as localhost or 127.0.0.1. Open it there.",
    );
  }
  await next();
};

/** For a route that only reads, but that another site could use to put load on a cluster. */
export const refuseOtherOrigin: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (isFromAnotherOrigin(context.req.raw)) {
    throw new Refusal(
      403,
      "cross_site",
      "A page on another site cannot call this route. Use Searchpad's own page.",
    );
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
