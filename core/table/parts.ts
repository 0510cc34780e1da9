import { membersOf } from "../json/members.ts";
import { skipSpace } from "../json/tokens.ts";

/** The text of each member of a JSON object, by key. Any other value has none. */
export function fieldsOf(json = ""): Map<string, string> {
  const fields = new Map<string, string>();
  const start = skipSpace(json, 0);
  if (json[start] !== "{") return fields;
  for (const { key, from, to } of membersOf(json, start)) fields.set(key, json.slice(from, to));
  return fields;
}

/** The text of each item of a JSON array. Any other value has none. */
export function itemsOf(json = ""): string[] {
  const start = skipSpace(json, 0);
  if (json[start] !== "[") return [];
  return Array.from(membersOf(json, start), ({ from, to }) => json.slice(from, to));
}
