import { setTimeout as delay } from "node:timers/promises";
import type { Sender } from "../../cluster.ts";
import { EXIT, Failure, UsageError } from "../../failure.ts";
import { printable } from "../../terminal.ts";
import { Declined } from "./call.ts";
import {
  formatKey,
  type Item,
  pickSettings,
  readSettings,
  restoreSettings,
  type Settings,
  takeInventory,
} from "./inventory.ts";
import { readClock, removeBatch, removeSnapshots, splitIntoBatches, wouldDeleteOthers } from "./removal.ts";
import { findPresetSettings, isShipped, isShippedSetting } from "./shipped.ts";

/** "guarded" is `--es`, "expendable" is `--es` with `--wipe`, and "throwaway" is the sandbox. */
export type Standing = "guarded" | "expendable" | "throwaway";

/** Removes what was created since the cluster was claimed. Rejects with a `Failure` if something stays. */
export type Wipe = () => Promise<void>;

interface Baseline {
  items: Map<string, Item>;
  settings: Settings;
  /** When the cluster was claimed, by its own clock. */
  time: number;
  standing: Standing;
}

/** A snapshot or a restore that is still running holds on to its indices and its repository. */
const PAUSES = [0, 100, 400, 1500];
/** A cluster dates snapshots by a clock that it reads only every 200 ms. */
const CLOCK_LAG = 250;

/**
 * Call before each run of tests. It refuses a guarded cluster that holds a user's data or does not show
 * what it holds, empties an expendable one, and notes what is there so that the wipe spares it.
 */
export async function claimCluster(cluster: Sender, standing: Standing): Promise<Wipe> {
  const [items, settings] = await survey(cluster).catch((error: unknown) => {
    if (!(error instanceof Declined)) throw error;
    const advice = "Tests need a cluster whose state and settings they may read and change.";
    throw new UsageError(`Cannot tell what the cluster holds. ${printable(error.message)}\n${advice}`);
  });
  if (standing === "guarded") refuseRealData(items);

  const isExpendable = standing === "expendable";
  const kept = isExpendable ? items.filter(isShipped) : items;
  const now = await readClock(cluster);
  const baseline: Baseline = {
    items: new Map(kept.map((item) => [formatKey(item), item])),
    settings: isExpendable ? findPresetSettings(settings, items) : settings,
    time: standing === "throwaway" ? now - CLOCK_LAG * 4 : now,
    standing,
  };
  if (isExpendable) await wipe(cluster, baseline);
  if (standing !== "throwaway") await delay(CLOCK_LAG);
  return () => wipe(cluster, baseline);
}

function survey(cluster: Sender): Promise<[Item[], Settings]> {
  return Promise.all([takeInventory(cluster), readSettings(cluster)]);
}

async function wipe(cluster: Sender, baseline: Baseline): Promise<void> {
  let failures = await sweep(cluster, baseline);
  for (const pause of PAUSES) {
    if (failures.length === 0) return;
    await delay(pause);
    failures = await sweep(cluster, baseline);
  }
  if (failures.length === 0) return;
  throw new Failure(EXIT.failed, printable(["Cannot wipe the cluster:", ...failures].join("\n  ")));
}

/** Removes all that it can, and returns why the rest stayed. */
async function sweep(cluster: Sender, baseline: Baseline): Promise<string[]> {
  const failures: string[] = [];
  function noteFailure(error: unknown): undefined {
    if (!(error instanceof Declined)) throw error;
    failures.push(error.message);
  }

  const found = await survey(cluster).catch(noteFailure);
  if (!found) return failures;
  const [items, settings] = found;
  await restoreSettings(cluster, settings, findWantedSettings(settings, baseline)).catch(noteFailure);

  const kept = items.filter((item) => stays(item, baseline));
  const keptSet = new Set(kept);
  const left = items.filter((item) => !keptSet.has(item) && !wouldDeleteOthers(item, kept));
  for (const item of items.filter((item) => mayHoldNewSnapshots(item, baseline))) {
    const scope = { since: baseline.time, sparesScheduled: keptSet.has(item) };
    await removeSnapshots(cluster, item.name, scope).catch(noteFailure);
  }
  for (const batch of splitIntoBatches(left)) {
    // Once a repository is unregistered, no later sweep can reach its snapshots.
    if (batch[0]?.kind === "repository" && failures.length > 0) break;
    await removeBatch(cluster, batch).catch(noteFailure);
  }
  return failures;
}

function stays(item: Item, baseline: Baseline): boolean {
  if (baseline.items.has(formatKey(item))) return true;
  if (baseline.standing === "throwaway") return false;
  // This index holds the results of a test's tasks. Unless it is hidden, it would show in the searches of later tests.
  if (item.kind === "index" && item.name === ".tasks" && !item.isHidden) return false;
  // A cluster makes some of its own things on first use.
  return isShipped(item);
}

function mayHoldNewSnapshots(item: Item, baseline: Baseline): boolean {
  if (item.kind !== "repository" || item.isReadOnly || isShipped(item)) return false;
  const before = baseline.items.get(formatKey(item));
  return before === undefined || before.generation !== item.generation;
}

function findWantedSettings(current: Settings, { settings }: Baseline): Settings {
  const own = pickSettings(current, isShippedSetting);
  return {
    persistent: { ...settings.persistent, ...own.persistent },
    transient: { ...settings.transient, ...own.transient },
  };
}

const NAMES_SHOWN = 50;

/** Throws if the cluster holds a user's index, data stream, template or pipeline. */
function refuseRealData(items: Item[]): void {
  const users = items.filter(
    (item) => item.kind !== "stored script" && item.kind !== "repository" && !isShipped(item),
  );
  if (users.length === 0) return;
  const lines = [...Map.groupBy(users, (item) => item.kind)].map(([kind, group]) => {
    const names = group.map((item) => printable(item.name)).sort();
    const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
    return `  ${kind}: ${names.slice(0, NAMES_SHOWN).join(", ")}${rest}`;
  });
  const message = [
    "Tests wipe the cluster that they run on, and this one is not empty:",
    ...lines,
    "Nothing was changed. Leave out --es to test in a throwaway sandbox, or add --wipe to delete all of these",
    "for good, along with the cluster's stored scripts, snapshot repositories and settings.",
  ];
  throw new UsageError(message.join("\n"));
}
