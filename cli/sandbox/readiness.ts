import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as v from "valibot";

const POLL_INTERVAL = 50;
/** A red cluster counts as started once this many health checks in a row, a second apart, find it idle. */
const IDLE_CHECKS = 3;

const Health = v.object({
  status: v.string(),
  unassigned_shards: v.number(),
  initializing_shards: v.number(),
  number_of_pending_tasks: v.number(),
  number_of_in_flight_fetch: v.number(),
});

export function portsFilePath(folder: string): string {
  return join(folder, "logs", "http.ports");
}

export async function waitForAddress(folder: string, signal: AbortSignal): Promise<string> {
  while (true) {
    const addresses = await readFile(portsFilePath(folder), "utf8").catch(() => "");
    const address = /^127\.0\.0\.1:\d+/m.exec(addresses)?.[0];
    if (address) return `http://${address}`;
    await delay(POLL_INTERVAL, undefined, { signal });
  }
}

/**
 * Resolves to true once every index can be searched, or to false when some never will be: an index that
 * cannot open must not lock its owner out of the cluster in which it can be deleted.
 */
export async function waitForIndices(url: string, signal: AbortSignal): Promise<boolean> {
  let idleChecks = 0;
  while (idleChecks < IDLE_CHECKS) {
    const health = await fetchHealth(url, signal);
    if (health && health.status !== "red") return true;
    idleChecks = health && isIdle(health) ? idleChecks + 1 : 0;
    await delay(POLL_INTERVAL, undefined, { signal });
  }
  return false;
}

type Health = v.InferOutput<typeof Health>;

async function fetchHealth(url: string, signal: AbortSignal): Promise<Health | undefined> {
  try {
    const response = await fetch(`${url}/_cluster/health?wait_for_status=yellow&timeout=1s`, { signal });
    return v.parse(Health, await response.json());
  } catch {
    return undefined;
  }
}

function isIdle(health: Health): boolean {
  const busy = health.initializing_shards + health.number_of_pending_tasks + health.number_of_in_flight_fetch;
  return health.unassigned_shards > 0 && busy === 0;
}

export function logFilePath(folder: string): string {
  return join(folder, "engine.log");
}

/** The lines of the engine's output that best explain why it is not running. */
export async function readLogExcerpt(folder: string): Promise<string> {
  const log = await readFile(logFilePath(folder), "utf8").catch(() => "");
  const lines = log.split(/\r?\n/).filter((line) => line !== "" && !/^\s+(at|\.\.\.) |^WARNING:/.test(line));
  const causes = lines.flatMap((line) => /^Cannot start: (.*)/.exec(line)?.[1] ?? []);
  return (causes.length > 0 ? causes : lines.slice(-8)).map((line) => `\n  ${line}`).join("");
}
