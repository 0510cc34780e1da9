import { isBlank, isLineBreak } from "../language/grammar/lexicon.ts";

/** Steps over JSON text without converting any of it, so that every digit and key order survives. */

export const quote = 34;
const comma = 44;
const colon = 58;
const backslash = 92;

const word = /[^\s{}[\],:"]+/y;

/** The engines' own JSON parser stops at the same depth. */
export const MAX_NESTING = 1000;

export const isOpener = (token: string | undefined): boolean => token === "{" || token === "[";
export const isCloser = (token: string | undefined): boolean => token === "}" || token === "]";

export function skipSpace(text: string, from: number): number {
  let position = from;
  while (text.charCodeAt(position) <= 32) position++;
  return position;
}

/** The end of the string that opens at `from`, or of the text if it never closes. */
export function stringEnd(text: string, from: number): number {
  for (let close = text.indexOf('"', from + 1); close >= 0; close = text.indexOf('"', close + 1)) {
    let escapes = 0;
    while (text.charCodeAt(close - escapes - 1) === backslash) escapes++;
    if (escapes % 2 === 0) return close + 1;
  }
  return text.length;
}

/** The end of the string, number, literal or punctuation mark at `from`. */
export function tokenEnd(text: string, from: number): number {
  const code = text.charCodeAt(from);
  if (code === quote) return stringEnd(text, from);
  if (code === comma || code === colon) return from + 1;
  word.lastIndex = from;
  return word.test(text) ? word.lastIndex : from + 1;
}

/** The end of the whole value at `from`. */
export function valueEnd(text: string, from: number): number {
  if (!isOpener(text[from])) return tokenEnd(text, from);
  let depth = 0;
  for (let position = from; position < text.length; position++) {
    const character = text[position];
    if (character === '"') position = stringEnd(text, position) - 1;
    else if (character === "{" || character === "[") depth++;
    else if ((character === "}" || character === "]") && --depth === 0) return position + 1;
  }
  return text.length;
}

/** A string token without its quotes and escapes. One with a bad escape stays as it is written. */
export function unquote(token: string): string {
  if (!token.includes("\\")) return token.slice(1, -1);
  try {
    return JSON.parse(token);
  } catch {
    return token.slice(1, -1);
  }
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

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

/** JSON text without the white space between its tokens. */
export function compactJson(text: string): string {
  const runs: string[] = [];
  let runStart = 0;
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === quote) position = stringEnd(text, position) - 1;
    else if (isBlank(code) || isLineBreak(code)) {
      if (position > runStart) runs.push(text.slice(runStart, position));
      runStart = position + 1;
    }
  }
  return runStart === 0 ? text : runs.join("") + text.slice(runStart);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
