import type { Definitions } from "../core/api/definitions.ts";

/** A file of `overrides/` or `manual/`: definitions by endpoint name, and rules by name under `GLOBAL`. */
export type DefinitionFile = Record<string, unknown>;

/** Objects merge key by key, and `null` removes a key. Anything else replaces what was there, as a template does. */
function merged(base: unknown, change: unknown): unknown {
  if (!isRecord(base) || !isRecord(change)) return change;
  const result = { ...base };
  for (const [key, value] of Object.entries(change)) {
    if (value === null) delete result[key];
    else result[key] = key === "__template" ? value : merged(base[key], value);
  }
  return result;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function withFile(
  definitions: Definitions,
  { GLOBAL = {}, ...endpoints }: DefinitionFile,
): Definitions {
  return merged(definitions, { globals: GLOBAL, endpoints }) as Definitions;
}
