import { stringEnd } from "./tokens.ts";

/** The engines' own JSON parser stops at the same depth. */
export const MAX_NESTING = 1000;

/** Reads no further than the first bracket that is too deep. The text need not be valid JSON. */
export function isNestedTooDeep(json: string): boolean {
  if (json.length <= MAX_NESTING) return false;
  let depth = 0;
  for (let position = 0; position < json.length; position++) {
    const character = json[position];
    if (character === '"') position = stringEnd(json, position) - 1;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MAX_NESTING) return true;
  }
  return false;
}
