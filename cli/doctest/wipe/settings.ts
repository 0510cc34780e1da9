import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { call, read, type Sender } from "./call.ts";

const SCOPES = ["persistent", "transient"] as const;
const BLOCKS = ["cluster.blocks.read_only", "cluster.blocks.read_only_allow_delete"];

const Flat = v.record(v.string(), v.unknown());
const Settings = v.object({ persistent: Flat, transient: v.optional(Flat, {}) });

export type Settings = v.InferOutput<typeof Settings>;

export function readSettings(cluster: Sender): Promise<Settings> {
  return read(cluster, "/_cluster/settings?flat_settings=true", Settings);
}

export function pickSettings(settings: Settings, isWanted: (name: string) => boolean): Settings {
  const pick = (flat: Settings["persistent"]) =>
    Object.fromEntries(Object.entries(flat).filter(([name]) => isWanted(name)));
  return { persistent: pick(settings.persistent), transient: pick(settings.transient) };
}

export async function restoreSettings(cluster: Sender, current: Settings, wanted: Settings): Promise<void> {
  const changes: Settings = { persistent: {}, transient: {} };
  for (const scope of SCOPES) {
    for (const name of Object.keys({ ...current[scope], ...wanted[scope] })) {
      if (isDeepStrictEqual(current[scope][name], wanted[scope][name])) continue;
      const value = wanted[scope][name] ?? null;
      // A blocked cluster takes only a request that holds the block and nothing else.
      if (BLOCKS.includes(name))
        await call(cluster, "PUT", "/_cluster/settings", { [scope]: { [name]: value } });
      else changes[scope][name] = value;
    }
  }
  if (SCOPES.every((scope) => Object.keys(changes[scope]).length === 0)) return;
  await call(cluster, "PUT", "/_cluster/settings", changes);
}
