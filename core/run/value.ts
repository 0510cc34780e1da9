import { isJson, skipSpace, tokenEnd, unquote } from "../json/tokens.ts";

/** A JSON value that keeps the digits of each number and the order of each object's keys. */
export type Value = null | boolean | string | JsonNumber | Value[] | ValueMap;

export type ValueMap = Map<string, Value>;

/** The keys and indexes that lead to a value. */
export type Path = readonly string[];

export class JsonNumber {
  /** As it was written, such as `1.10`. */
  readonly text: string;
  /** An integer is a bigint, so that long ones compare exactly and 200 is not 200.0. */
  readonly value: bigint | number;

  constructor(text: string, value: bigint | number = /^-?\d+$/.test(text) ? BigInt(text) : Number(text)) {
    this.text = text;
    this.value = value;
  }
}

/** Undefined if the text is not JSON, or is nested too deeply for the stack. */
export function parseJson(text: string): Value | undefined {
  let position = 0;

  function readToken(): string {
    const start = skipSpace(text, position);
    position = tokenEnd(text, start);
    return text.slice(start, position);
  }

  function readValue(token: string): Value {
    if (token === "[") return readArray();
    if (token === "{") return readObject();
    if (token.startsWith('"')) return unquote(token);
    return /^[tfn]/.test(token) ? JSON.parse(token) : new JsonNumber(token);
  }

  function readArray(): Value[] {
    const items: Value[] = [];
    for (let token = readToken(); token !== "]"; token = readToken()) {
      if (token !== ",") items.push(readValue(token));
    }
    return items;
  }

  function readObject(): ValueMap {
    const members: ValueMap = new Map();
    for (let token = readToken(); token !== "}"; token = readToken()) {
      if (token === ",") continue;
      position = skipSpace(text, position) + ":".length;
      members.set(unquote(token), readValue(readToken()));
    }
    return members;
  }

  try {
    return isJson(text) ? readValue(readToken()) : undefined;
  } catch {
    return undefined;
  }
}

/** The value as JSON on one line. */
export function toJson(value: Value): string {
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  const members = [...value].map(([key, member]) => `${JSON.stringify(key)}:${toJson(member)}`);
  return `{${members.join(",")}}`;
}

/** The value as it reads inside a string or a URL. */
export function toText(value: Value): string {
  return typeof value === "string" ? value : toJson(value);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** The value, short enough for a message. */
export function show(value: Value | undefined): string {
  return value === undefined ? "nothing" : shorten(toJson(value), 200);
}

/** Splits `a.0.b`. A dot after one or more backslashes is part of its key. */
export function parsePath(text: string): string[] {
  const keys = text.split(/(?<!\\)\./).filter((key) => key !== "");
  return keys.map((key) => key.replace(/(?<!\\)\\+\./g, "."));
}

export function formatPath(path: Path): string {
  return path.map((key) => key.replaceAll(".", "\\.")).join(".");
}

/** Follows keys of objects and indexes of arrays. */
export function findMember(root: Value | undefined, ...path: Path): Value | undefined {
  let value = root;
  for (const key of path) {
    if (Array.isArray(value)) value = /^\d+$/.test(key) ? value[Number(key)] : undefined;
    else value = value instanceof Map ? value.get(key) : undefined;
  }
  return value;
}
