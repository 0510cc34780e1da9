import * as v from "valibot";
import { read, type Sender } from "./call.ts";

export type Kind =
  | "data stream"
  | "index"
  | "index template"
  | "component template"
  | "legacy template"
  | "pipeline"
  | "stored script"
  | "repository";

export interface Item {
  kind: Kind;
  name: string;
  /** The cluster marks it as a system index or stream, or as a managed template or pipeline. */
  isMarked?: boolean;
  isHidden?: boolean;
  /** Of a data stream. They are not items of their own. */
  backingIndices?: string[];
  /** Of a repository. It grows whenever a snapshot is added. */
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
  // Whole, because no member is sure to be there, and the filter drops an entry that it leaves empty.
  "component_template",
  "ingest.pipeline.id",
  "ingest.pipeline.config._meta",
  "stored_scripts.*.lang",
  "repositories",
];
const STATE_PATH = `/_cluster/state/metadata?filter_path=${STATE_PARTS.map((part) => `metadata.${part}`).join(",")}`;

/** As entries, since `v.record` leaves out names such as `constructor`. */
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
    // Tells an empty cluster from a server that answers everything with an empty object.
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

  return [
    ...streams,
    ...indices.map(([name, { system, settings }]): Item => {
      return { kind: "index", name, isMarked: system, isHidden: settings?.index?.hidden };
    }),
    ...metadata.index_template.index_template.map((entry) => described("index template", ...entry)),
    ...metadata.component_template.component_template.map((entry) =>
      described("component template", ...entry),
    ),
    ...metadata.templates.map(([name]) => described("legacy template", name)),
    ...metadata.ingest.pipeline.map(({ id, config }) => described("pipeline", id, config)),
    ...metadata.stored_scripts.map(([name]) => described("stored script", name)),
    ...metadata.repositories.map(([name, { type, generation, settings }]): Item => {
      return { kind: "repository", name, generation, isReadOnly: type === "url" || settings?.readonly };
    }),
  ];
}

export function keyOf({ kind, name }: Item): string {
  return `${kind} ${name}`;
}

function described(kind: Kind, name: string, description?: v.InferOutput<typeof Described>): Item {
  return { kind, name, isMarked: description?._meta?.managed };
}
