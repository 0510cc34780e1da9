import { ENTITY_PARTS, type EntityPart } from "./entities.ts";
import type { LiveName } from "./live.ts";
import { type NameTable, tabulate } from "./name-index.ts";

export type NameTables = Map<EntityPart, NameTable>;

/** The names in each part of an `autocomplete_entities` reply. Throws if it is not JSON. */
export function parseNameTables(reply: ArrayBuffer): NameTables {
  const entities: unknown = JSON.parse(new TextDecoder().decode(reply));
  return new Map(ENTITY_PARTS.map((part) => [part, tabulate(namesInPart(part, memberOf(entities, part)))]));
}

/** The names in one part of an `autocomplete_entities` reply. What has another shape than expected has none. */
export function namesInPart(part: EntityPart, reply: unknown): LiveName[] {
  switch (part) {
    case "mappings":
      return fieldsIn(reply);
    case "aliases":
      return indicesAndAliasesIn(reply);
    case "dataStreams":
      return listedIn(memberOf(reply, "data_streams"), "data stream");
    case "legacyTemplates":
      return membersOf(reply).map(([name]) => ({ name, detail: "legacy template" }));
    case "indexTemplates":
      return listedIn(memberOf(reply, "index_templates"), "index template");
    case "componentTemplates":
      return listedIn(memberOf(reply, "component_templates"), "component template");
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function memberOf(value: unknown, key: string): unknown {
  return isObject(value) ? value[key] : undefined;
}

function membersOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value).filter(([, member]) => isObject(member)) : [];
}

function listedIn(list: unknown, detail: string): LiveName[] {
  if (!Array.isArray(list)) return [];
  const names = list.map((item) => memberOf(item, "name"));
  return names.filter((name) => typeof name === "string").map((name) => ({ name, detail }));
}

function indicesAndAliasesIn(reply: unknown): LiveName[] {
  const details = new Map<string, string>();
  for (const [index, about] of membersOf(reply)) {
    details.set(index, "index");
    for (const [alias] of membersOf(memberOf(about, "aliases"))) details.set(alias, "alias");
  }
  return Array.from(details, ([name, detail]) => ({ name, detail }));
}

/** A field that the indices map in different ways has all of its types. */
function fieldsIn(reply: unknown): LiveName[] {
  const types = new Map<string, string>();
  for (const [, about] of membersOf(reply)) {
    const mappings = memberOf(about, "mappings");
    const own = new Map<string, string>();
    // A runtime field, which OpenSearch calls derived, hides a mapped one of the same name.
    for (const section of ["properties", "runtime", "derived"]) collect(memberOf(mappings, section), "", own);
    for (const [name, type] of own) {
      const known = types.get(name);
      if (known === undefined) types.set(name, type);
      else if (known !== type && !known.split(", ").includes(type)) types.set(name, `${known}, ${type}`);
    }
  }
  return Array.from(types, ([name, detail]) => ({ name, detail }));
}

function collect(fields: unknown, prefix: string, types: Map<string, string>): void {
  for (const [name, field] of membersOf(fields)) {
    const path = prefix + name;
    const type = memberOf(field, "type");
    types.set(path, typeof type === "string" ? type : "object");
    collect(memberOf(field, "properties"), `${path}.`, types);
    collect(memberOf(field, "fields"), `${path}.`, types);
  }
}
