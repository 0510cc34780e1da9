import type { ErrorHandler, MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { Refusal } from "../core/cluster/errors.ts";
import type { WorkerEnv } from "./environment.ts";
import { isPersonal } from "./local/loopback.ts";

/** Logs one line of JSON for each call. It holds no text of the caller's: the route is its pattern, not the path. */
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

/** Sends a Refusal to the caller. Any other error is a bug, which is only logged. */
export const respondToError: ErrorHandler<WorkerEnv> = (error, context) => {
  if (error instanceof Refusal) {
    const { status, code, message, headers } = error;
    return context.json({ error: { code, message } }, status, headers);
  }
  logUnexpected(error);
  const message = "Searchpad failed unexpectedly. The Worker's log says where.";
  return context.json({ error: { code: "internal_error", message } }, 500);
};

/** Logs where it happened but not the message, which may quote a header or a query, over several lines too. */
export function logUnexpected(error: Error): void {
  const lines = error.stack?.replace(error.message, "").split("\n");
  const frames = lines?.filter((line) => line.startsWith("    at "));
  console.error(JSON.stringify({ event: "unexpected_error", name: error.name, frames }));
}
