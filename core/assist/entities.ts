import { isObject } from "../json/tokens.ts";
import { type LiveName, type NameTable, tabulate } from "./name-index.ts";

/** The keys of an `autocomplete_entities` response, in order. */
export const ENTITY_PARTS = [
  "mappings",
  "aliases",
  "dataStreams",
  "legacyTemplates",
  "indexTemplates",
  "componentTemplates",
] as const;
export type EntityPart = (typeof ENTITY_PARTS)[number];

/** The parameters that switch parts on. */
export type EntitySwitch = "indices" | "fields" | "templates" | "dataStreams";

/** Why a part that was asked for is `{}`. */
export const GAPS = ["forbidden", "not_found", "bad_indices", "too_large", "timed_out", "failed"] as const;
export type Gap = (typeof GAPS)[number];

/** Lists `part=gap`, separated by commas. */
export const GAPS_HEADER = "x-searchpad-gaps";

const PLAIN_NAME = /^(?!_|\.+$)[^\p{Cc}\p{Cs}\s\\/?"<>|#:]+$/u;
const DATE_MATH = /^-?<[^\p{Cc}\p{Cs}\s\\/?"<>#]+>$/u;
const ROUNDING = /\/[yMwdhHms](?=[{}+-])/g;

/**
 * The members of a comma list that can name indices of this cluster. It is empty if they are all exclusions,
 * because a cluster would read such a list as all of its indices.
 */
export function parseIndexNames(list: string): string[] {
  const names = list
    .split(",")
    .map((name) => name.trim())
    .filter((name) => name === "_all" || PLAIN_NAME.test(name) || DATE_MATH.test(name.replace(ROUNDING, "")));
  return names.some((name) => !name.startsWith("-")) ? names : [];
}

export type NameTables = Map<EntityPart, NameTable>;

/** The names in each part of an `autocomplete_entities` response. Throws if it is not JSON. */
export function parseNameTables(body: ArrayBuffer): NameTables {
  const entities: unknown = JSON.parse(new TextDecoder().decode(body));
  return new Map(ENTITY_PARTS.map((part) => [part, tabulate(readNames(part, readMember(entities, part)))]));
}

/** The names in one part of an `autocomplete_entities` response. A part of an unexpected shape has none. */
export function readNames(part: EntityPart, body: unknown): LiveName[] {
  switch (part) {
    case "mappings":
      return readFields(body);
    case "aliases":
      return readIndicesAndAliases(body);
    case "dataStreams":
      return readNameList(readMember(body, "data_streams"), "data stream");
    case "legacyTemplates":
      return listMembers(body).map(([name]) => ({ name, detail: "legacy template" }));
    case "indexTemplates":
      return readNameList(readMember(body, "index_templates"), "index template");
    case "componentTemplates":
      return readNameList(readMember(body, "component_templates"), "component template");
  }
}

function readMember(value: unknown, key: string): unknown {
  return isObject(value) ? value[key] : undefined;
}

function listMembers(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value).filter(([, member]) => isObject(member)) : [];
}

function readNameList(list: unknown, detail: string): LiveName[] {
  if (!Array.isArray(list)) return [];
  const names = list.map((item) => readMember(item, "name"));
  return names.filter((name) => typeof name === "string").map((name) => ({ name, detail }));
}

function readIndicesAndAliases(body: unknown): LiveName[] {
  const details = new Map<string, string>();
  for (const [index, about] of listMembers(body)) {
    details.set(index, "index");
    for (const [alias] of listMembers(readMember(about, "aliases"))) details.set(alias, "alias");
  }
  return Array.from(details, ([name, detail]) => ({ name, detail }));
}

/** A field that the indices map in different ways has all of its types. */
function readFields(body: unknown): LiveName[] {
  const types = new Map<string, string>();
  for (const [, about] of listMembers(body)) {
    const mappings = readMember(about, "mappings");
    const own = new Map<string, string>();
    // A runtime field, which OpenSearch calls derived, hides a mapped one of the same name.
    for (const section of ["properties", "runtime", "derived"])
      collectFields(readMember(mappings, section), "", own);
    for (const [name, type] of own) {
      const known = types.get(name);
      if (known === undefined) types.set(name, type);
      else if (known !== type && !known.split(", ").includes(type)) types.set(name, `${known}, ${type}`);
    }
  }
  return Array.from(types, ([name, detail]) => ({ name, detail }));
}

function collectFields(fields: unknown, prefix: string, types: Map<string, string>): void {
  for (const [name, field] of listMembers(fields)) {
    const path = prefix + name;
    const type = readMember(field, "type");
    types.set(path, typeof type === "string" ? type : "object");
    collectFields(readMember(field, "properties"), `${path}.`, types);
    collectFields(readMember(field, "fields"), `${path}.`, types);
  }
}
