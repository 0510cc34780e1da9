import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Definitions, Json, Rule } from "../../../../core/api/definitions.ts";
import { Shape } from "../../../../core/assist/shape.ts";

const folder = join(import.meta.dirname, "../../../../definitions/elasticsearch/overrides");

/** The files of `overrides/` that hold templates and ranks, or all the others. */
export function overrides(which: "templates" | "others") {
  return globSync("**/*.json", { cwd: folder })
    .filter((file) => file.startsWith("templates") === (which === "templates"))
    .sort()
    .map((file) => JSON.parse(readFileSync(join(folder, file), "utf8")));
}

/** What the files say about each global and each endpoint's body. */
export const changes = overrides("templates").flatMap(({ GLOBAL = {}, ...endpoints }) => [
  ...Object.keys(GLOBAL).map((owner) => ({ owner, change: GLOBAL[owner] })),
  ...Object.keys(endpoints).map((owner) => ({
    owner,
    change: endpoints[owner].data_autocomplete_rules ?? {},
  })),
]);

export interface Written {
  /** A global or an endpoint. */
  owner: string;
  /** Absent for the template of the owner itself. */
  key?: string;
  title: string;
  template: Json;
}

export const templates: Written[] = changes.flatMap(({ owner, change }) =>
  Object.keys(change).flatMap((key): Written[] => {
    if (key === "__template") return [{ owner, title: owner, template: change[key] }];
    const template = change[key].__template;
    return template === undefined ? [] : [{ owner, key, title: `${owner} ${key}`, template }];
  }),
);

export function shapeIn(definitions: Definitions, owner: string, key?: string): Shape | undefined {
  const rule: Rule | undefined =
    definitions.globals[owner] ?? definitions.endpoints[owner]?.data_autocomplete_rules;
  const shape = rule === undefined ? undefined : Shape.of(rule, { definitions, lines: () => "" });
  return key === undefined ? shape : shape?.object()?.named(key)?.shape;
}

export function isRecord(value: Json): value is Record<string, Json> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The shape of a key's value, narrowed by the tags beside it. */
export function shapeBelow(shape: Shape | undefined, object: Record<string, Json>, key: string) {
  return shape?.object((tag) => (tag in object ? `${object[tag]}` : undefined))?.member(key)?.shape;
}
