import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { LiveKind } from "../../../core/api/definitions.ts";
import {
  type EntityPart,
  type EntitySwitch,
  type Gap,
  parseIndexNames,
} from "../../../core/assist/entities.ts";
import { type LiveNames, type NameIndex, searchAll } from "../../../core/assist/name-index.ts";
import { Variables } from "../../../core/language/variables.ts";
import type { WorkerClient } from "../../api/worker.ts";
import type { Sending } from "../../run/sending.ts";
import type { Credentials, Hosts } from "../hosts/hosts.ts";
import type { Settings } from "../settings/settings.ts";
import type { VariableStore, VariableValues } from "../variables/variables.ts";
import { fetchNames, NameList } from "./name-list.ts";

const POLL_INTERVAL_MS = 60_000;
/** A run of writes causes one refresh, this long after the last. */
const DEBOUNCE_MS = 250;
/** The fields of this many lists of indices are kept. */
const MAX_FIELD_LISTS = 20;
const EVERY_INDEX = /^(\*+|_all)$/;

/** The call that brings a kind of name, and the part of its response that holds them. */
type Source = [EntitySwitch, EntityPart];
const FIELDS: Source = ["fields", "mappings"];
const INDICES: Source = ["indices", "aliases"];
const DATA_STREAMS: Source = ["dataStreams", "dataStreams"];
const SOURCES: Record<LiveKind, Source[]> = {
  index: [INDICES, DATA_STREAMS],
  indices: [INDICES, DATA_STREAMS],
  field: [FIELDS],
  fields: [FIELDS],
  data_stream: [DATA_STREAMS],
  template: [["templates", "legacyTemplates"]],
  index_template: [["templates", "indexTemplates"]],
  component_template: [["templates", "componentTemplates"]],
};

export interface Refreshed {
  kind: EntitySwitch;
  count: number;
  gap: Gap | undefined;
}

/** The current host's indices, fields and templates. A lookup uses what is known and fetches what is missing. */
export interface ClusterNames extends LiveNames {
  /** Goes up when names arrive that differ from those known. */
  readonly revision: ReadonlySignal<number>;
  /** Fetches each kind that is switched on; of fields, those used last. Undefined while there is no host. */
  refresh(): Promise<Refreshed[] | undefined>;
}

interface Dependencies {
  worker: WorkerClient;
  hosts: Hosts;
  credentials: Credentials;
  settings: Settings;
  variables: VariableStore;
  sending: Sending;
}

/** What has been fetched from one host with one set of credentials. */
interface HostCache {
  id: string;
  authorization: string | undefined;
  lists: Map<EntitySwitch, NameList>;
  /** By comma-separated indices, the most recently used last. */
  fields: Map<string, NameList>;
}

/** Fetches nothing until names are looked up. From then on, it refreshes them after writes and every minute. */
export function createClusterNames(dependencies: Dependencies): ClusterNames {
  const { worker, hosts, credentials, settings, variables, sending } = dependencies;
  const switches: Record<EntitySwitch, ReadonlySignal<boolean>> = {
    indices: settings.suggestIndices,
    fields: settings.suggestFields,
    dataStreams: settings.suggestDataStreams,
    templates: settings.suggestTemplates,
  };
  const caches = new Map<string, HostCache>();
  const revision = signal(0);
  let debounce: ReturnType<typeof setTimeout> | undefined;
  let isPollDue = false;

  function openCache(): HostCache | undefined {
    const id = hosts.current.peek()?.id;
    if (id === undefined) return undefined;
    const authorization = credentials.byHost.peek().get(id);
    if (!caches.has(id)) caches.set(id, { id, authorization, lists: new Map(), fields: new Map() });
    return caches.get(id);
  }

  function createList(host: string, kind: EntitySwitch, indices?: string): NameList {
    return new NameList(
      () => fetchNames(worker, credentials, { host, kind, indices }),
      () => revision.value++,
    );
  }

  function openList({ id, lists }: HostCache, kind: EntitySwitch): NameList {
    const list = lists.get(kind) ?? createList(id, kind);
    lists.set(kind, list);
    return list;
  }

  function openFields({ id, fields }: HostCache, typedIndices: readonly string[]): NameList | undefined {
    const indices = resolveIndices(typedIndices, variables.values.peek());
    if (indices === "") return undefined;
    const list = fields.get(indices) ?? createList(id, "fields", indices);
    fields.delete(indices);
    fields.set(indices, list);
    const [oldest = ""] = fields.keys();
    if (fields.size > MAX_FIELD_LISTS) fields.delete(oldest);
    return list;
  }

  /** Mappings and templates are large, so once stale they wait until completion wants them. */
  function updateSmallLists(): void {
    for (const [kind] of SOURCES.indices) {
      if (switches[kind].peek()) void openCache()?.lists.get(kind)?.update();
    }
  }

  function pollIfDue(): void {
    if (!isPollDue || document.hidden || !settings.pollNames.peek()) return;
    isPollDue = false;
    for (const cache of caches.values()) markStale(cache);
    updateSmallLists();
  }

  // Other credentials may see other names, so a change of them empties the host's cache.
  effect(() => {
    const typed = credentials.byHost.value;
    for (const [id, { authorization }] of caches) if (authorization !== typed.get(id)) caches.delete(id);
  });
  sending.onWrite((host) => {
    const cache = caches.get(host);
    if (cache) markStale(cache);
    clearTimeout(debounce);
    debounce = setTimeout(updateSmallLists, DEBOUNCE_MS);
  });
  setInterval(() => {
    isPollDue = true;
    pollIfDue();
  }, POLL_INTERVAL_MS);
  document.addEventListener("visibilitychange", pollIfDue);

  return {
    revision,
    findNames(liveKind, indices, typed) {
      const cache = openCache();
      const indexes = SOURCES[liveKind].flatMap(([kind, part]): NameIndex | [] => {
        if (!cache || !switches[kind].peek()) return [];
        const list = kind === "fields" ? openFields(cache, indices) : openList(cache, kind);
        void list?.update();
        return list?.parts.get(part) ?? [];
      });
      return searchAll(indexes, typed);
    },
    async refresh() {
      const cache = openCache();
      if (!cache) return undefined;
      markStale(cache);
      const kinds: EntitySwitch[] = ["indices", "dataStreams", "templates", "fields"];
      const refreshed = kinds.map(async (kind): Promise<Refreshed[]> => {
        if (!switches[kind].peek()) return [];
        const list = kind === "fields" ? [...cache.fields.values()].at(-1) : openList(cache, kind);
        await list?.update();
        return list ? [{ kind, count: list.size, gap: list.gap }] : [];
      });
      return (await Promise.all(refreshed)).flat();
    },
  };
}

function markStale({ lists, fields }: HostCache): void {
  for (const list of [...lists.values(), ...fields.values()]) list.markStale();
}

/** Gives "" for a request that names every index, because fetching all mappings can take a cluster down. */
function resolveIndices(indices: readonly string[], variables: VariableValues): string {
  const written = new Variables({ variables }, []).substitute(indices.join(","), 0);
  const names = parseIndexNames(written).filter((name) => !name.includes("${"));
  return names.some((name) => EVERY_INDEX.test(name)) ? "" : parseIndexNames(names.join(",")).join(",");
}
