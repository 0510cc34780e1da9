import { Refusal } from "../core/cluster/errors.ts";
import type { SessionKind } from "../core/deployment/config.ts";
import { type AccessSettings, parseAccessSettings, type SettingValues } from "../core/deployment/settings.ts";
import { describeError } from "../core/text/wording.ts";

/** The part of KV that shares use. */
export interface ShareStore {
  get(key: string): Promise<string | null>;
  put(key: string, value: string, options?: { expirationTtl?: number }): Promise<void>;
  delete(key: string): Promise<void>;
}

export interface Environment extends SettingValues {
  ASSETS: Fetcher;
  SHARES: ShareStore;
  SHARE_RATE: RateLimit;
  SIGN_IN_RATE: RateLimit;
  PROXY_RATE: RateLimit;
  /** Bound by `searchpad serve` alone, which listens on loopback and so needs no authentication. */
  LOOPBACK?: true;
  /** Bound by `searchpad serve`. Sends a request without a body on a new connection. */
  UNPOOLED?: Fetcher;
  /** Bound by `searchpad serve`. Keeps shares in its data folder, in place of SHARES. */
  SHARE_FOLDER?: Fetcher;
  /** Bound by `searchpad serve` when it runs the sandbox. It responds with a SandboxReport. */
  SANDBOX?: Fetcher;
}

/** The type argument of every Hono app, context and middleware here. */
export interface WorkerEnv {
  Bindings: Environment;
  Variables: { session: SessionKind | undefined };
}

/** Makes a reader that parses each environment once, and refuses the call when a setting is wrong. */
export function createSettingsReader<Result>(
  parse: (values: SettingValues) => Result,
): (env: Environment) => Result {
  const results = new WeakMap<Environment, Result>();
  return (env) => {
    try {
      const result = results.get(env) ?? parse(env);
      results.set(env, result);
      return result;
    } catch (error) {
      throw new Refusal(500, "bad_configuration", describeError(error));
    }
  };
}

export const readAccessSettings: (env: Environment) => AccessSettings =
  createSettingsReader(parseAccessSettings);
