import { findMember, formatPath, type Path, parsePath, toText, type Value } from "../../../core/run/value.ts";
import { StepFailure } from "../model.ts";

const OWN_POSITION = "$_path";
const BRACED = /\$\{([^{}]+)\}/g;

/** The previous response, as `body`, and the names stored by `set`. */
export class Stash {
  readonly named: Map<string, Value> = new Map();
  readonly #readBody: () => Value | undefined;

  /** `readBody` gives undefined before a test's first request. */
  constructor(readBody: () => Value | undefined) {
    this.#readBody = readBody;
  }

  /**
   * Finds the value that a step's path names: `hits.total` or `nodes.$master.http` in the previous response, all of it for
   * an empty path, or `$name.a` in the stash. `_arbitrary_key_` gives the first key of an object.
   */
  lookUp(path: string): Value | undefined {
    const keys = parsePath(path);
    const name = keys[0]?.startsWith("$") ? keys[0].slice(1) : undefined;
    if (name !== undefined && this.#knows(name)) return this.#follow(this.#findRoot(name), keys.slice(1));
    return this.#follow(this.#readBody(), keys);
  }

  /** The value of a text that is one whole reference, such as `$body.took`. Undefined for any other text. */
  readWhole(text: string, position: Path = []): Value | undefined {
    return text.startsWith("$") ? this.#read(text.slice(1), position) : undefined;
  }

  /** Replaces each `${body.a}` or `${name}` with its text. */
  interpolate(text: string, position: Path = []): string {
    return text.replace(BRACED, (written, reference: string) => {
      const value = this.#read(reference, position);
      return value === undefined ? written : toText(value);
    });
  }

  /** A copy with every reference replaced, in keys too. */
  resolve(value: Value, position: Path = []): Value {
    if (typeof value === "string")
      return this.readWhole(value, position) ?? this.interpolate(value, position);
    if (Array.isArray(value))
      return value.map((item, index) => this.resolve(item, [...position, `${index}`]));
    if (!(value instanceof Map)) return value;
    return new Map(
      [...value].map(([written, member]) => {
        const key = toText(this.resolve(written, position));
        return [key, this.resolve(member, [...position, key])];
      }),
    );
  }

  #knows(name: string): boolean {
    return name === "body" || this.named.has(name);
  }

  #findRoot(name: string): Value | undefined {
    return name === "body" ? this.#readBody() : this.named.get(name);
  }

  /** Undefined if the reference does not start with a known name. */
  #read(reference: string, position: Path): Value | undefined {
    const path = reference.replaceAll(OWN_POSITION, () => formatPath(position));
    const [name = "", ...keys] = parsePath(path);
    if (!this.#knows(name)) return undefined;
    const root = this.#findRoot(name);
    if (root === undefined) throw new StepFailure(`$${path} reads the previous response, and there is none.`);
    const value = this.#follow(root, keys);
    if (value !== undefined && value !== null) return value;
    const source = name === "body" ? "the previous response" : `the stored ${name}`;
    throw new StepFailure(`$${path} is ${value === null ? "null in" : "missing from"} ${source}.`);
  }

  #follow(root: Value | undefined, keys: Path): Value | undefined {
    let value = root;
    for (const key of keys) {
      const member = findMember(value, key);
      if (member !== undefined) value = member;
      else if (key === "_arbitrary_key_" && value instanceof Map) value = value.keys().next().value;
      else value = findMember(value, toText(this.resolve(key)));
    }
    return value;
  }
}
