import type { SessionKind } from "../core/config.ts";
import type { SettingValues } from "../core/settings.ts";
import { Refusal } from "./refusal.ts";

export interface Environment extends SettingValues {
  ASSETS: Fetcher;
  SHARES: KVNamespace;
  SHARE_RATE: RateLimit;
  SIGN_IN_RATE: RateLimit;
  PROXY_RATE: RateLimit;
  /** Bound by `searchpad serve` alone, which listens on loopback and so needs no way in. */
  LOOPBACK?: true;
  /** Bound by `searchpad serve`. Sends a request without a body on a new connection. */
  UNPOOLED?: Fetcher;
  /** Bound by `searchpad serve` when it runs the sandbox. Answers with a SandboxReport. */
  SANDBOX?: Fetcher;
}

/** The type argument of every Hono app, context and middleware here. */
export interface WorkerEnv {
  Bindings: Environment;
  Variables: { session: SessionKind | undefined };
}

/** True under `searchpad serve` with no way in set, where the only caller is the person who started it. */
export function isPersonal(env: Environment): boolean {
  const isPublic = /true/i.test(String(env.PUBLIC));
  return env.LOOPBACK === true && !isPublic && !env.ACCESS_TOKEN && !env.ACCESS_AUD;
}

export function readSettings<Result>(env: Environment, parse: (values: SettingValues) => Result): Result {
  try {
    return parse(env);
  } catch (error) {
    throw new Refusal(500, "bad_configuration", (error as Error).message);
  }
}
