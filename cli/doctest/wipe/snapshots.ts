import * as v from "valibot";
import { Declined, read, remove, type Sender } from "./call.ts";

const Clocks = v.object({ nodes: v.record(v.string(), v.object({ timestamp: v.number() })) });
const Snapshot = v.object({
  snapshot: v.string(),
  start_time_in_millis: v.optional(v.number(), 0),
  metadata: v.nullish(v.object({ policy: v.optional(v.unknown()) })),
});
const Listing = v.object({ snapshots: v.array(Snapshot) });

/** The time on the node that dates snapshots, or infinity if it will not tell, so that none counts as new. */
export async function readClock(cluster: Sender): Promise<number> {
  const path = "/_nodes/_master,_cluster_manager/stats/process?filter_path=nodes.*.timestamp";
  const clocks = await read(cluster, path, Clocks).catch(unlessDeclined);
  return Object.values(clocks?.nodes ?? {})[0]?.timestamp ?? Number.POSITIVE_INFINITY;
}

/**
 * Unregistering a repository leaves its files, so the next test to register the place would find these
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
