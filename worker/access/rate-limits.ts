import type { MiddlewareHandler } from "hono";
import { Refusal } from "../../core/cluster/errors.ts";
import { countNoun } from "../../core/text/wording.ts";
import { type Environment, readAccessSettings, type WorkerEnv } from "../environment.ts";
import { isPersonal } from "../local/loopback.ts";

const LIMITS = {
  share: { binding: "SHARE_RATE", counted: "new short links" },
  "sign-in": { binding: "SIGN_IN_RATE", counted: "attempts to sign in" },
  cookie: { binding: "SIGN_IN_RATE", counted: "invalid session cookies" },
  proxy: { binding: "PROXY_RATE", counted: "requests to this public Searchpad" },
} as const;

type RateKind = keyof typeof LIMITS;

/** The longest period that a binding can have, so the wait is enough whatever wrangler.toml says. */
const WAIT_SECONDS = 60;
const MAX_WAITING = 10_000;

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
  const applies = kind === "proxy" ? readAccessSettings(env).isPublic : !isPersonal(env);
  if (!applies) return;
  refuseWhileWaiting(kind, request);
  const { success } = await env[LIMITS[kind].binding].limit({ key: createKey(kind, request) });
  if (success) return;

  const [oldest] = waiting.keys();
  if (oldest && waiting.size >= MAX_WAITING) waiting.delete(oldest);
  waiting.set(createKey(kind, request), Date.now() + WAIT_SECONDS * 1000);
  throw createRefusal(kind, WAIT_SECONDS);
}

/**
 * Throws the 429 for a caller who was told to wait, and counts nothing. Where only failures are counted, call it
 * before checking the secret: otherwise a right guess would still stand out among the refusals.
 */
export function refuseWhileWaiting(kind: RateKind, request: Request): void {
  const key = createKey(kind, request);
  const seconds = Math.ceil(((waiting.get(key) ?? 0) - Date.now()) / 1000);
  if (seconds > 0) throw createRefusal(kind, seconds);
  waiting.delete(key);
}

function createKey(kind: RateKind, request: Request): string {
  return `${kind} ${identifyCaller(request)}`;
}

function createRefusal(kind: RateKind, seconds: number): Refusal {
  const message = `Too many ${LIMITS[kind].counted} came from your address. Try again in ${countNoun(seconds, "second")}.`;
  return new Refusal(429, "rate_limited", message, { "retry-after": String(seconds) });
}

/**
 * The key by which a caller is counted: an IPv4 address, or the /64 of an IPv6 one, since one subscriber has all of that.
 * Cloudflare sets the header itself, whatever the caller sent.
 */
export function identifyCaller(request: Request): string {
  const address = request.headers.get("cf-connecting-ip") ?? "";
  const canonical = address.includes(":") && URL.parse(`http://[${address}]`)?.hostname.slice(1, -1);
  if (!canonical) return address;

  const [before = [], after = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - before.length - after.length).fill("0");
  const groups = [...before, ...zeros, ...after];
  const wrapsIPv4 = canonical.startsWith("::ffff:") && after.length === 3;
  return wrapsIPv4 ? canonical : `${groups.slice(0, 4).join(":")}::/64`;
}
