import type { MiddlewareHandler } from "hono";
import { callerOf } from "./caller.ts";
import { type Environment, isPersonal, readAccessSettings, type WorkerEnv } from "./environment.ts";
import { Refusal } from "./refusal.ts";

export type RateKind = "share" | "sign-in" | "cookie" | "proxy";

const limits = {
  share: { binding: "SHARE_RATE", counted: "new short links" },
  "sign-in": { binding: "SIGN_IN_RATE", counted: "attempts to sign in" },
  cookie: { binding: "SIGN_IN_RATE", counted: "invalid session cookies" },
  proxy: { binding: "PROXY_RATE", counted: "requests to this public Searchpad" },
} as const;

/** The longest period that a binding can have, so the wait is enough whatever wrangler.toml says. */
const waitSeconds = 60;
const mostWaiting = 10_000;

/** When each refused caller may return. A binding cannot be asked without counting, so this isolate remembers. */
const waiting = new Map<string, number>();

/** Counts every call of a route. */
export function limitRate(kind: RateKind): MiddlewareHandler<WorkerEnv> {
  return async (context, next) => {
    await countCall(kind, context.req.raw, context.env);
    await next();
  };
}

/** Counts one call, and throws the 429 when it is one too many. */
export async function countCall(kind: RateKind, request: Request, env: Environment): Promise<void> {
  if (!applies(kind, env)) return;
  refuseWhileWaiting(kind, request);
  const { success } = await env[limits[kind].binding].limit({ key: keyOf(kind, request) });
  if (success) return;

  const [oldest] = waiting.keys();
  if (oldest && waiting.size >= mostWaiting) waiting.delete(oldest);
  waiting.set(keyOf(kind, request), Date.now() + waitSeconds * 1000);
  throw tooMany(kind, waitSeconds);
}

/**
 * Throws the 429 for a caller who was told to wait, and counts nothing. Where only failures are counted, call it
 * before checking the secret: otherwise a right guess would still stand out among the refusals.
 */
export function refuseWhileWaiting(kind: RateKind, request: Request): void {
  const key = keyOf(kind, request);
  const seconds = Math.ceil(((waiting.get(key) ?? 0) - Date.now()) / 1000);
  if (seconds > 0) throw tooMany(kind, seconds);
  waiting.delete(key);
}

function applies(kind: RateKind, env: Environment): boolean {
  return kind === "proxy" ? readAccessSettings(env).isPublic : !isPersonal(env);
}

function keyOf(kind: RateKind, request: Request): string {
  return `${kind} ${callerOf(request)}`;
}

function tooMany(kind: RateKind, seconds: number): Refusal {
  const wait = seconds === 1 ? "1 second" : `${seconds} seconds`;
  const message = `Too many ${limits[kind].counted} came from your address. Try again in ${wait}.`;
  return new Refusal(429, "rate_limited", message, { "retry-after": String(seconds) });
}
