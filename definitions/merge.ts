import type { Definitions } from "../core/api/definitions.ts";

/** Each of these says what a value is, so a rule has at most one. */
export const KIND_DIRECTIVES = ["__any_of", "__type", "__scope_link", "__one_of"] as const;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Objects merge key by key, and `null` removes a key. Anything else replaces what was there, as a template does.
 * In a new object of a rule there is nothing to remove, so there `null` is a key's default.
 */
function merged(base: unknown, change: unknown, isRule: boolean): unknown {
  if (Array.isArray(change)) return change.map((item) => merged(undefined, item, isRule));
  if (!isRecord(change)) return change;

  const result = new Map(isRecord(base) ? Object.entries(base) : []);
  if (isRule && KIND_DIRECTIVES.some((kind) => change[kind])) {
    for (const kind of KIND_DIRECTIVES) result.delete(kind);
  }
  for (const [key, value] of Object.entries(change)) {
    const isDefault = isRule && !isRecord(base) && !key.startsWith("__");
    const holdsRules = isRule ? key !== "__notes" : /^(data_autocomplete|next_line)_rules$/.test(key);
    if (value === null && !isDefault) result.delete(key);
    else result.set(key, key === "__template" ? value : merged(result.get(key), value, holdsRules));
  }
  return Object.fromEntries(result);
}

/** Lays a file's content, whose types are checked, over the definitions. */
export function withFile(definitions: Definitions, content: unknown): Definitions {
  const { GLOBAL = {}, ...endpoints } = isRecord(content) ? content : {};
  return {
    globals: merged(definitions.globals, GLOBAL, true),
    endpoints: merged(definitions.endpoints, endpoints, false),
  } as Definitions;
}
