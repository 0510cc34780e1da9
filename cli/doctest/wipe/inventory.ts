import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import type { Sender } from "../../cluster.ts";
import { call, read } from "./call.ts";

/** Each kind of thing that a cluster holds, with the path under which one is deleted. */
export const PREFIXES = {
  "data stream": "/_data_stream/",
  index: "/",
  "index template": "/_index_template/",
  "component template": "/_component_template/",
  "legacy template": "/_template/",
  pipeline: "/_ingest/pipeline/",
  "stored script": "/_scripts/",
  repository: "/_snapshot/",
};

export type Kind = keyof typeof PREFIXES;

export interface Item {
  kind: Kind;
  name: string;
  /** The cluster marks it as a system index or stream, or as a managed template or pipeline. */
  isMarked?: boolean;
  isHidden?: boolean;
  /** A data stream's indices, which are not items of their own. */
  backingIndices?: string[];
  /** A repository's generation grows whenever a snapshot is added. */
  generation?: number;
  isReadOnly?: boolean;
}

const STATE_PARTS = [
  "cluster_uuid",
  "indices.*.state",
  "indices.*.system",
  "indices.*.settings.index.hidden",
  "data_stream.data_stream",
  "templates.*.order",
  "index_template.index_template.*.index_patterns",
  "index_template.index_template.*._meta",
  // These are read whole, because no member is sure to be there and the filter drops an entry that it leaves empty.
  "component_template",
  "ingest.pipeline.id",
  "ingest.pipeline.config._meta",
  "stored_scripts.*.lang",
  "repositories",
];
const STATE_PATH = `/_cluster/state/metadata?filter_path=${STATE_PARTS.map((part) => `metadata.${part}`).join(",")}`;

/** Reads an object as entries, because `v.record` leaves out names such as `constructor`. */
function named<Output>(schema: v.GenericSchema<unknown, Output>) {
  const entries = v.pipe(
    v.custom<object>((input) => typeof input === "object" && input !== null),
    v.transform((input) => Object.entries(input)),
    v.array(v.tuple([v.string(), schema])),
  );
  return v.optional(entries, {});
}

const Flag = v.optional(
  v.pipe(
    v.unknown(),
    v.transform((value) => value === true || value === "true"),
  ),
);
const Described = v.object({ _meta: v.fallback(v.optional(v.object({ managed: Flag })), undefined) });
const Backing = v.optional(v.array(v.object({ index_name: v.string() })), []);
const Stream = v.object({ system: Flag, indices: Backing, failure_indices: Backing });
const Index = v.object({
  system: Flag,
  settings: v.optional(v.object({ index: v.optional(v.object({ hidden: Flag })) })),
});
const Repository = v.object({
  type: v.string(),
  generation: v.optional(v.number()),
  settings: v.optional(v.object({ readonly: Flag })),
});
const Pipeline = v.object({ id: v.string(), config: v.optional(Described) });

const State = v.object({
  metadata: v.object({
    // This tells an empty cluster from a server that responds to everything with an empty object.
    cluster_uuid: v.string(),
    indices: named(Index),
    data_stream: v.optional(v.object({ data_stream: named(Stream) }), {}),
    templates: named(v.unknown()),
    index_template: v.optional(v.object({ index_template: named(Described) }), {}),
    component_template: v.optional(v.object({ component_template: named(Described) }), {}),
    ingest: v.optional(v.object({ pipeline: v.optional(v.array(Pipeline), []) }), {}),
    stored_scripts: named(v.unknown()),
    repositories: named(Repository),
  }),
});

/**
 * All that a cluster holds, in an order in which it can be deleted. The cluster state takes one call, and
 * unlike the listing APIs it does not leave out what the caller has no right to read.
 */
export async function takeInventory(cluster: Sender): Promise<Item[]> {
  const { metadata } = await read(cluster, STATE_PATH, State);
  const streams = metadata.data_stream.data_stream.map(([name, stream]): Item => {
    const backingIndices = [...stream.indices, ...stream.failure_indices].map((index) => index.index_name);
    // Not `_meta.managed`: a user's `logs-app-default` inherits that from a built-in template.
    return { kind: "data stream", name, isMarked: stream.system, backingIndices };
  });
  const backing = new Set(streams.flatMap((stream) => stream.backingIndices));
  const indices = metadata.indices.filter(([name]) => !backing.has(name));
  const { index_template } = metadata.index_template;
  const { component_template } = metadata.component_template;

  return [
    ...streams,
    ...indices.map(([name, { system, settings }]): Item => {
      return { kind: "index", name, isMarked: system, isHidden: settings?.index?.hidden };
    }),
    ...index_template.map((entry) => createItem("index template", ...entry)),
    ...component_template.map((entry) => createItem("component template", ...entry)),
    ...metadata.templates.map(([name]) => createItem("legacy template", name)),
    ...metadata.ingest.pipeline.map(({ id, config }) => createItem("pipeline", id, config)),
    ...metadata.stored_scripts.map(([name]) => createItem("stored script", name)),
    ...metadata.repositories.map(([name, { type, generation, settings }]): Item => {
      return { kind: "repository", name, generation, isReadOnly: type === "url" || settings?.readonly };
    }),
  ];
}

export function formatKey({ kind, name }: Item): string {
  return `${kind} ${name}`;
}

function createItem(kind: Kind, name: string, description?: v.InferOutput<typeof Described>): Item {
  return { kind, name, isMarked: description?._meta?.managed };
}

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
