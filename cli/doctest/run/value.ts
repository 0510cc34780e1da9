import { type Document, isAlias, isCollection, isNode, isPair, isScalar, parseDocument } from "yaml";
import { isNestedTooDeep, MAX_NESTING } from "../../../core/json/tokens.ts";

/** JSON in which an integer is a bigint and a float is a number, so that no digit is lost and 200 is not 200.0. */
export type Value = null | boolean | string | bigint | number | Value[] | ValueMap;

export interface ValueMap {
  [key: string]: Value;
}

export const YAML_OPTIONS = {
  intAsBigInt: true,
  uniqueKeys: false,
  logLevel: "error",
  prettyErrors: false,
} as const;

/** How many values and characters aliases may add to a document. */
const MAX_ALIASED = 5_000_000;
const TOO_DEEP = "It is nested too deeply";

/** Valid YAML that makes no value of a usable size. Its message has no full stop. */
export class UnusableYaml extends Error {
  /** Where in the text the cause lies. */
  readonly position: number;

  constructor(message: string, position = 0) {
    super(message);
    this.position = position;
  }
}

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

/** Throws a `YAMLParseError` or an `UnusableYaml`. */
export function parseYaml(text: string): Value {
  if (/^\s*[[{]/.test(text) && isNestedTooDeep(text)) throw new UnusableYaml(TOO_DEEP);
  const json = parseJson(text);
  if (json !== undefined) return json;
  const document = parseYamlDocument(text);
  const [error] = document.errors;
  if (error) throw error;
  return document.toJS();
}

/** Throws an `UnusableYaml` before any alias is expanded. Mistakes of syntax are in the document's `errors`. */
export function parseYamlDocument(text: string, { merge = false } = {}): Document.Parsed {
  let document: Document.Parsed;
  try {
    document = parseDocument(text, { ...YAML_OPTIONS, merge });
  } catch (error) {
    throw error instanceof RangeError ? new UnusableYaml(TOO_DEEP) : error;
  }
  const overflow = document.errors.find(({ code }) => code === "RESOURCE_EXHAUSTION");
  if (overflow) throw new UnusableYaml(TOO_DEEP, overflow.pos[0]);
  checkExpansion(document.contents);
  return document;
}

/** The size and the depth of a value once its aliases are written out. */
interface Extent {
  size: number;
  depth: number;
}

function checkExpansion(root: unknown): void {
  /** An anchor has no extent while its own value is being read. */
  const anchors = new Map<string, Extent | undefined>();
  let aliased = 0;

  function measure(node: unknown, level: number): Extent {
    const extent = { size: 1, depth: 0 };
    if (!isNode(node)) return extent;
    const position = node.range?.[0];
    if (level > MAX_NESTING) throw new UnusableYaml(TOO_DEEP, position);
    if (isAlias(node)) {
      const target = anchors.has(node.source) ? anchors.get(node.source) : extent;
      if (!target) throw new UnusableYaml(`It contains itself, through the alias *${node.source}`, position);
      if (level + target.depth > MAX_NESTING) throw new UnusableYaml(TOO_DEEP, position);
      aliased += target.size;
      if (aliased > MAX_ALIASED)
        throw new UnusableYaml("Its aliases repeat more than 5 million values and characters", position);
      return target;
    }
    if (node.anchor) anchors.set(node.anchor, undefined);
    if (isScalar(node)) extent.size += node.source?.length ?? 0;
    const items: unknown[] = isCollection(node) ? node.items : [];
    for (const child of items.flatMap((item) => (isPair(item) ? [item.key, item.value] : [item]))) {
      const { size, depth } = measure(child, level + 1);
      extent.size += size;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    if (node.anchor) anchors.set(node.anchor, extent);
    return extent;
  }

  measure(root, 0);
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
