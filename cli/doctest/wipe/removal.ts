import * as v from "valibot";
import type { Sender } from "../../cluster.ts";
import { call, Declined, read, remove } from "./call.ts";
import { type Item, PREFIXES } from "./inventory.ts";

const INDEX_BLOCKS = [
  "index.blocks.metadata",
  "index.blocks.read_only",
  "index.blocks.read_only_allow_delete",
];
/** A cluster reads a request line of 4 kB at most. */
const LIST_LENGTH = 3000;

/** One request deletes many indices, always by name: a cluster may forbid wildcards, and they match too much. */
export function splitIntoBatches(items: Item[]): Item[][] {
  const batches: Item[][] = [];
  let length = 0;
  for (const item of items) {
    const last = batches.at(-1);
    const size = encodeURIComponent(item.name).length + 1;
    if (item.kind === "index" && last?.[0]?.kind === "index" && length + size <= LIST_LENGTH) {
      last.push(item);
      length += size;
    } else {
      batches.push([item]);
      length = size;
    }
  }
  return batches;
}

export async function removeBatch(cluster: Sender, batch: Item[]): Promise<void> {
  const [first] = batch;
  if (!first) return;
  const names = batch.map((item) => encodeURIComponent(item.name)).join(",");
  const path = PREFIXES[first.kind] + names + (first.kind === "index" ? "?ignore_unavailable=true" : "");
  try {
    await remove(cluster, path);
  } catch (error) {
    const isBlocked = error instanceof Declined && (error.status === 403 || error.status === 429);
    if (!isBlocked || (first.kind !== "index" && first.kind !== "data stream")) throw error;
    for (const target of first.backingIndices?.map(encodeURIComponent) ?? [names])
      await unblock(cluster, target);
    await remove(cluster, path);
  }
}

/** A blocked index takes only a request that holds one block and nothing else. */
async function unblock(cluster: Sender, indices: string): Promise<void> {
  for (const block of INDEX_BLOCKS) await call(cluster, "PUT", `/${indices}/_settings`, { [block]: false });
}

/** A pipeline's name may hold `*`, which its deletion reads as a wildcard. */
export function wouldDeleteOthers(item: Item, others: Item[]): boolean {
  if (item.kind === "stored script" || !item.name.includes("*")) return false;
  const start = item.name.slice(0, item.name.indexOf("*"));
  const end = item.name.slice(item.name.lastIndexOf("*") + 1);
  return others.some(({ kind, name }) => kind === item.kind && name.startsWith(start) && name.endsWith(end));
}

const Clocks = v.object({ nodes: v.record(v.string(), v.object({ timestamp: v.number() })) });
const Snapshot = v.object({
  snapshot: v.string(),
  start_time_in_millis: v.optional(v.number(), 0),
  metadata: v.nullish(v.object({ policy: v.optional(v.unknown()) })),
});
const Listing = v.object({ snapshots: v.array(Snapshot) });

/** The time on the node that dates snapshots, or infinity if it cannot be read, so that no snapshot counts as new. */
export async function readClock(cluster: Sender): Promise<number> {
  const path = "/_nodes/_master,_cluster_manager/stats/process?filter_path=nodes.*.timestamp";
  const clocks = await read(cluster, path, Clocks).catch(unlessDeclined);
  return Object.values(clocks?.nodes ?? {})[0]?.timestamp ?? Number.POSITIVE_INFINITY;
}

/**
 * Unregistering a repository leaves its files, so the next test to register the same folder would find these
 * snapshots. Older ones are somebody's backups, and so are a policy's in a repository that stays.
 */
export async function removeSnapshots(
  cluster: Sender,
  repository: string,
  { since, sparesScheduled }: { since: number; sparesScheduled: boolean },
): Promise<void> {
  const path = `/_snapshot/${encodeURIComponent(repository)}`;
  // A page may well register a repository that cannot be reached.
  const listing = await read(cluster, `${path}/_all?ignore_unavailable=true`, Listing).catch(unlessDeclined);
  for (const { snapshot, start_time_in_millis, metadata } of listing?.snapshots ?? []) {
    if (start_time_in_millis <= since || (sparesScheduled && metadata?.policy)) continue;
    await remove(cluster, `${path}/${encodeURIComponent(snapshot)}`);
  }
}

function unlessDeclined(error: unknown): undefined {
  if (!(error instanceof Declined)) throw error;
}
