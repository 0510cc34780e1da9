import type { MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { isPersonal, type WorkerEnv } from "./environment.ts";
import { Refusal } from "./refusal.ts";

/** One line of JSON a call. No text of the caller's is in it: the route is the pattern that matched, not the path. */
export const logRequest: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (isPersonal(context.env)) return next();
  const started = Date.now();
  await next();
  const route = matchedRoutes(context).find(({ method }) => method !== "ALL");
  const line = {
    event: "request",
    route: route ? `${route.method} ${route.path.replace(/\{.*\}/, "")}` : "other",
    status: context.res.status,
    refusal: context.error instanceof Refusal ? context.error.code : undefined,
    clusterStatus: Number(context.res.headers.get("x-console-proxy-status-code")) || undefined,
    milliseconds: Date.now() - started,
  };
  console.log(JSON.stringify(line));
};

/** Logs where it happened but not the message, which may quote a header or a query, over several lines too. */
export function logUnexpected(error: Error): void {
  const lines = error.stack?.replace(error.message, "").split("\n");
  const frames = lines?.filter((line) => line.startsWith("    at "));
  console.error(JSON.stringify({ event: "unexpected_error", name: error.name, frames }));
}
