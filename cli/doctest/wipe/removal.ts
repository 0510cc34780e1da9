import { call, Declined, remove, type Sender } from "./call.ts";
import type { Item, Kind } from "./inventory.ts";

const PREFIXES: Record<Kind, string> = {
  "data stream": "/_data_stream/",
  index: "/",
  "index template": "/_index_template/",
  "component template": "/_component_template/",
  "legacy template": "/_template/",
  pipeline: "/_ingest/pipeline/",
  "stored script": "/_scripts/",
  repository: "/_snapshot/",
};
const INDEX_BLOCKS = [
  "index.blocks.metadata",
  "index.blocks.read_only",
  "index.blocks.read_only_allow_delete",
];
/** A cluster reads a request line of 4 kB at most. */
const LIST_LENGTH = 3000;

/** Indices go many to a request, and always by name: a cluster may forbid wildcards, and they catch too much. */
export function batchesOf(items: Item[]): Item[][] {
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
export function wouldTakeAlong(item: Item, others: Item[]): boolean {
  if (item.kind === "stored script" || !item.name.includes("*")) return false;
  const start = item.name.slice(0, item.name.indexOf("*"));
  const end = item.name.slice(item.name.lastIndexOf("*") + 1);
  return others.some(({ kind, name }) => kind === item.kind && name.startsWith(start) && name.endsWith(end));
}
