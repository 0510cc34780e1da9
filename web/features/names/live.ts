// Loaded with completion or with Settings. It asks the cluster nothing until names are wanted.
import { effect, type Signal } from "@preact/signals";
import type { LiveKind } from "../../../core/api/definitions.ts";
import {
  type EntityPart,
  type EntitySwitch,
  type Gap,
  parseIndexNames,
} from "../../../core/assist/names/entities.ts";
import type { LiveNames } from "../../../core/assist/names/live.ts";
import { type NameIndex, searchAll } from "../../../core/assist/names/name-index.ts";
import { Variables } from "../../../core/language/variables.ts";
import { onWriteEnded } from "../../run/results.ts";
import { credentials } from "../../state/credentials.ts";
import { currentHost } from "../../state/hosts.ts";
import * as settings from "../../state/settings.ts";
import { activeVariables } from "../../state/variables.ts";
import { type ListKind, LiveHost } from "./live-host.ts";
import type { LiveList } from "./live-list.ts";

export { liveRevision } from "./live-list.ts";

const POLL_INTERVAL_MS = 60_000;
/** A run of writes causes one refresh, this long after the last. */
const SETTLING_MS = 250;
const EVERY_INDEX = /^(\*+|_all)$/;

const SWITCHES: Record<EntitySwitch, Signal<boolean>> = {
  indices: settings.suggestIndices,
  fields: settings.suggestFields,
  dataStreams: settings.suggestDataStreams,
  templates: settings.suggestTemplates,
};

type Origin = [EntitySwitch, EntityPart];
const FIELDS: Origin = ["fields", "mappings"];
const INDICES: Origin = ["indices", "aliases"];
const DATA_STREAMS: Origin = ["dataStreams", "dataStreams"];
const ORIGINS: Record<LiveKind, Origin[]> = {
  index: [INDICES, DATA_STREAMS],
  indices: [INDICES, DATA_STREAMS],
  field: [FIELDS],
  fields: [FIELDS],
  data_stream: [DATA_STREAMS],
  template: [["templates", "legacyTemplates"]],
  index_template: [["templates", "indexTemplates"]],
  component_template: [["templates", "componentTemplates"]],
};

const hosts = new Map<string, LiveHost>();

/** Answers from what is known, and fetches what is missing or stale. `liveRevision` tells when that has come. */
export const liveNames: LiveNames = {
  namesOf(kind, indices, typed) {
    const host = liveHost();
    const indexes = ORIGINS[kind].flatMap(([origin, part]): NameIndex | [] => {
      if (!host || !SWITCHES[origin].peek()) return [];
      const list = origin === "fields" ? fieldsOf(host, indices) : host.list(origin);
      void list?.update();
      return list?.indexOf(part) ?? [];
    });
    return searchAll(indexes, typed);
  },
};

export interface Refreshed {
  kind: EntitySwitch;
  count: number;
  gap: Gap | undefined;
}

/** Fetches each kind that is switched on; of fields, those used last. Undefined while there is no host. */
export async function refreshNames(): Promise<Refreshed[] | undefined> {
  const host = liveHost();
  if (!host) return undefined;
  host.markStale();
  const kinds: EntitySwitch[] = ["indices", "dataStreams", "templates", "fields"];
  const refreshed = kinds.map(async (kind): Promise<Refreshed[]> => {
    if (!SWITCHES[kind].peek()) return [];
    const list = kind === "fields" ? host.latestFields : host.list(kind);
    await list?.update();
    return list ? [{ kind, count: list.size, gap: list.gap }] : [];
  });
  return (await Promise.all(refreshed)).flat();
}

// Other credentials may see other names, so a change of them starts afresh.
effect(() => {
  const typed = credentials.value;
  for (const [id, host] of hosts) if (host.authorization !== typed.get(id)) hosts.delete(id);
});

function liveHost(): LiveHost | undefined {
  const id = currentHost.peek()?.id;
  if (id === undefined) return undefined;
  const host = hosts.get(id) ?? new LiveHost(id, credentials.peek().get(id));
  hosts.set(id, host);
  return host;
}

/** A request for every index, in whatever words, gets no fields: fetching all mappings can take a cluster down. */
function fieldsOf(host: LiveHost, indices: readonly string[]): LiveList | undefined {
  const written = new Variables({ variables: activeVariables.peek() }, []).substitute(indices.join(","), 0);
  const names = parseIndexNames(written).filter((name) => !name.includes("${"));
  if (names.some((name) => EVERY_INDEX.test(name))) return undefined;
  const list = parseIndexNames(names.join(",")).join(",");
  return list === "" ? undefined : host.fieldsOf(list);
}

/** Mappings and templates are large, so once stale they wait until completion wants them. */
function updateSmallLists(): void {
  const kinds: ListKind[] = ["indices", "dataStreams"];
  for (const kind of kinds) if (SWITCHES[kind].peek()) void liveHost()?.lists.get(kind)?.update();
}

let settling: ReturnType<typeof setTimeout> | undefined;

onWriteEnded((host) => {
  hosts.get(host)?.markStale();
  clearTimeout(settling);
  settling = setTimeout(updateSmallLists, SETTLING_MS);
});

let isPollDue = false;

function pollIfDue(): void {
  if (!isPollDue || document.hidden || !settings.pollNames.peek()) return;
  isPollDue = false;
  for (const host of hosts.values()) host.markStale();
  updateSmallLists();
}

setInterval(() => {
  isPollDue = true;
  pollIfDue();
}, POLL_INTERVAL_MS);
document.addEventListener("visibilitychange", pollIfDue);
