import { parse } from "yaml";

/** JSON in which an integer is a bigint and a float is a number, so that no digit is lost and 200 is not 200.0. */
export type Value = null | boolean | string | bigint | number | Value[] | ValueMap;

export interface ValueMap {
  [key: string]: Value;
}

export const YAML_OPTIONS = { intAsBigInt: true, uniqueKeys: false, logLevel: "error" } as const;

export function isMap(value: Value | undefined): value is ValueMap {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function exactly(_key: string, value: unknown, token?: { source?: string }): unknown {
  const source = token?.source ?? "";
  return typeof value === "number" && /^-?\d+$/.test(source) ? BigInt(source) : value;
}

/** Undefined if the text is not JSON. */
export function parseJson(text: string): Value | undefined {
  try {
    return JSON.parse(text, exactly);
  } catch {
    return undefined;
  }
}

/** Throws a `YAMLParseError`. */
export function parseYaml(text: string): Value {
  return parseJson(text) ?? parse(text, YAML_OPTIONS);
}

/** On one line. A float keeps its point. */
export function toJson(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return JSON.stringify(value).replace(/^-?\d+$/, "$&.0");
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  if (!isMap(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${toJson(member)}`);
  return `{${members.join(",")}}`;
}

/** As it reads inside a string or a URL. */
export function toText(value: Value): string {
  return typeof value === "string" ? value : toJson(value);
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** Short enough for a message. */
export function show(value: Value | undefined): string {
  return value === undefined ? "nothing" : shortened(toJson(value), 200);
}
