import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as v from "valibot";

const POLL_INTERVAL = 50;
/** How many answers in a row, a second apart, must show a red cluster at rest before it is believed. */
const RESTING_ANSWERS = 3;

const Health = v.object({
  status: v.string(),
  unassigned_shards: v.number(),
  initializing_shards: v.number(),
  number_of_pending_tasks: v.number(),
  number_of_in_flight_fetch: v.number(),
});

export function portsFileIn(folder: string): string {
  return join(folder, "logs", "http.ports");
}

export async function waitForAddress(folder: string, signal: AbortSignal): Promise<string> {
  while (true) {
    const addresses = await readFile(portsFileIn(folder), "utf8").catch(() => "");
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
  let resting = 0;
  while (resting < RESTING_ANSWERS) {
    const health = await healthOf(url, signal);
    if (health && health.status !== "red") return true;
    resting = health && isAtRest(health) ? resting + 1 : 0;
    await delay(POLL_INTERVAL, undefined, { signal });
  }
  return false;
}

async function healthOf(url: string, signal: AbortSignal): Promise<v.InferOutput<typeof Health> | undefined> {
  try {
    const response = await fetch(`${url}/_cluster/health?wait_for_status=yellow&timeout=1s`, { signal });
    return v.parse(Health, await response.json());
  } catch {
    return undefined;
  }
}

function isAtRest(health: v.InferOutput<typeof Health>): boolean {
  const busy = health.initializing_shards + health.number_of_pending_tasks + health.number_of_in_flight_fetch;
  return health.unassigned_shards > 0 && busy === 0;
}
