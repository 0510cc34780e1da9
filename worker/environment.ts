import type { SettingValues } from "../core/settings.ts";
import { Refusal } from "./refusal.ts";

export interface Environment extends SettingValues {
  ASSETS: Fetcher;
  SHARES: KVNamespace;
  /** Bound by `searchpad serve` alone, which listens on loopback and so needs no way in. */
  LOOPBACK?: true;
  /** Bound by `searchpad serve` when it runs the sandbox. Answers with a SandboxReport. */
  SANDBOX?: Fetcher;
}

/** The type argument of every Hono app, context and middleware here. */
export interface WorkerEnv {
  Bindings: Environment;
}

export function readSettings<Result>(env: Environment, parse: (values: SettingValues) => Result): Result {
  try {
    return parse(env);
  } catch (error) {
    throw new Refusal(500, "bad_configuration", (error as Error).message);
  }
}
