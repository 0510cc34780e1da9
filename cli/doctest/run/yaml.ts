import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type Scalar,
  type YAMLMap,
  YAMLParseError,
} from "yaml";
import { isJson, isNestedTooDeep, MAX_NESTING } from "../../../core/json/tokens.ts";
import {
  JsonNumber,
  type Path,
  parseJson,
  toText,
  type Value,
  type ValueMap,
} from "../../../core/run/value.ts";

const OPTIONS = { intAsBigInt: true, uniqueKeys: false, logLevel: "error", prettyErrors: false } as const;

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

export interface YamlDocument {
  /** Syntax errors are in its `errors`. */
  document: Document.Parsed;
  /** The value of each of its nodes. */
  values: ReadonlyMap<unknown, Value>;
}

/** Throws a `YAMLParseError` or an `UnusableYaml`. */
export function parseYaml(text: string): Value {
  if (/^\s*[[{]/.test(text) && isNestedTooDeep(text)) throw new UnusableYaml(TOO_DEEP);
  const json = parseJson(text);
  if (json !== undefined) return json;
  const { document, values } = parseYamlDocument(text);
  const [error] = document.errors;
  if (error) throw error;
  return values.get(document.contents) ?? null;
}

/** Throws an `UnusableYaml`. With `merge`, the key `<<` copies the members of other maps. */
export function parseYamlDocument(text: string, { merge = false } = {}): YamlDocument {
  let document: Document.Parsed;
  try {
    document = parseDocument(text, OPTIONS);
  } catch (error) {
    throw error instanceof RangeError ? new UnusableYaml(TOO_DEEP) : error;
  }
  const overflow = document.errors.find(({ code }) => code === "RESOURCE_EXHAUSTION");
  if (overflow) throw new UnusableYaml(TOO_DEEP, overflow.pos[0]);
  return { document, values: readValues(document, merge) };
}

/** For each path, the position of its value in a YAML text, or else of the nearest value that would hold it. */
export function createPathLocator(text: string): (path: Path) => number | undefined {
  const { contents } = parseDocument(text, OPTIONS);
  return (path) => {
    let node: unknown = contents;
    for (const key of path) {
      let member: unknown;
      if (isSeq(node)) member = node.items[Number(key)];
      if (isMap(node))
        member = node.items.findLast((pair) => isScalar(pair.key) && pair.key.source === key)?.value;
      if (!member) break;
      node = member;
    }
    return isNode(node) ? node.range?.[0] : undefined;
  };
}

/** A value, with the size and the depth that it has once its aliases are written out. */
interface Measured {
  value: Value;
  size: number;
  depth: number;
}

/** An alias shares its anchor's value, so nothing is expanded here. */
function readValues(document: Document.Parsed, merge: boolean): Map<unknown, Value> {
  const values = new Map<unknown, Value>();
  /** An anchor has no value while its own node is being read. */
  const anchors = new Map<string, Measured | undefined>();
  let aliased = 0;

  function reject(node: Node, message: string): void {
    const position = node.range?.[0] ?? 0;
    document.errors.push(new YAMLParseError([position, position], "BAD_ALIAS", message));
  }

  function follow(node: Node, name: string, level: number): Measured {
    const position = node.range?.[0];
    if (!anchors.has(name)) {
      reject(node, `The alias *${name} has no anchor before it`);
      return { value: null, size: 1, depth: 0 };
    }
    const target = anchors.get(name);
    if (!target) throw new UnusableYaml(`It contains itself, through the alias *${name}`, position);
    if (level + target.depth > MAX_NESTING) throw new UnusableYaml(TOO_DEEP, position);
    aliased += target.size;
    if (aliased > MAX_ALIASED)
      throw new UnusableYaml("Its aliases repeat more than 5 million values and characters", position);
    return target;
  }

  function readMap(node: YAMLMap, readChild: (child: unknown) => Value): ValueMap {
    const members: ValueMap = new Map();
    for (const pair of node.items) {
      const [key, value] = [readChild(pair.key), readChild(pair.value)];
      const isMerge = merge && key === "<<" && isScalar(pair.key) && pair.key.type === "PLAIN";
      if (!isMerge) members.set(isScalar(pair.key) ? (pair.key.source ?? "") : toText(key ?? ""), value);
      for (const source of isMerge ? [value].flat() : []) {
        if (!(source instanceof Map)) reject(node, "The key << takes a map, or a list of maps");
        else for (const [name, member] of source) if (!members.has(name)) members.set(name, member);
      }
    }
    return members;
  }

  function read(node: unknown, level: number): Measured {
    let own: Measured = { value: null, size: 1, depth: 0 };
    function readChild(child: unknown): Value {
      const { value, size, depth } = read(child, level + 1);
      own.size += size;
      own.depth = Math.max(own.depth, depth + 1);
      return value;
    }

    if (!isNode(node)) return own;
    if (level > MAX_NESTING) throw new UnusableYaml(TOO_DEEP, node.range?.[0]);
    if (node.anchor) anchors.set(node.anchor, undefined);
    if (isAlias(node)) own = follow(node, node.source, level);
    else if (isSeq(node)) own.value = node.items.map(readChild);
    else if (isMap(node)) own.value = readMap(node, readChild);
    else own = { value: readScalar(node), size: 1 + (node.source?.length ?? 0), depth: 0 };
    if (node.anchor) anchors.set(node.anchor, own);
    values.set(node, own.value);
    return own;
  }

  read(document.contents, 0);
  return values;
}

/** A number keeps its spelling if JSON allows it. One such as `0x1F` or `.5` is written as JSON writes it. */
function readScalar({ value, source = "" }: Scalar): Value {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "bigint") return new JsonNumber(isJson(source) ? source : String(value), value);
  if (typeof value !== "number") return source;
  return new JsonNumber(isJson(source) ? source : JSON.stringify(value).replace(/^-?\d+$/, "$&.0"), value);
}
