import { isMap, type Value } from "./value.ts";

/** The keys and indexes that lead to a value. */
export type Path = readonly string[];

/** Splits `a.0.b`. A dot after one or more backslashes is part of its key. */
export function splitPath(text: string): string[] {
  const keys = text.split(/(?<!\\)\./).filter((key) => key !== "");
  return keys.map((key) => key.replace(/(?<!\\)\\+\./g, "."));
}

export function joinPath(path: Path): string {
  return path.map((key) => key.replaceAll(".", "\\.")).join(".");
}

export function memberOf(value: Value | undefined, key: string): Value | undefined {
  if (Array.isArray(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
  return isMap(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}
