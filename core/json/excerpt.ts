import { TokenStream } from "./token-stream.ts";
import { isCloser, isOpener, unquote } from "./tokens.ts";

/** The members to keep, by key. `*` stands for any other key, and for the items of an array. */
export interface Shape {
  [key: string]: Shape;
}

/** How many members of one object or array are kept. The others are only counted. */
const MAX_MEMBERS = 50;
/** A shape may contain itself, so this bounds the depth. */
const MAX_DEPTH = 40;

/** The parts of a JSON value that a shape asked for. Asking for a part that is absent gives an empty excerpt. */
export class Excerpt {
  /** The value's first token: all of a scalar, or a bracket. */
  readonly #token: string;
  #members: Map<string, Excerpt> | undefined;
  /** How many members the value has, kept or not. */
  size = 0;

  constructor(token = "") {
    this.#token = token;
  }

  get exists(): boolean {
    return this.#token !== "" && this.#token !== "null";
  }

  get isArray(): boolean {
    return this.#token === "[";
  }

  get boolean(): boolean | undefined {
    return this.#token === "true" || this.#token === "false" ? this.#token === "true" : undefined;
  }

  get number(): number | undefined {
    return /^-?\d/.test(this.#token) ? Number(this.#token) : undefined;
  }

  get string(): string | undefined {
    return this.#token.startsWith('"') ? unquote(this.#token) : undefined;
  }

  get members(): Excerpt[] {
    return [...(this.#members?.values() ?? [])];
  }

  get(key: string): Excerpt {
    return this.#members?.get(key) ?? ABSENT;
  }

  add(key: string, member: Excerpt): void {
    this.#members ??= new Map();
    if (this.#members.size < MAX_MEMBERS) this.#members.set(key, member);
  }
}

const ABSENT = new Excerpt();

/** An object or array that has not closed yet. */
interface Open {
  excerpt: Excerpt;
  shape: Shape;
  /** The key of the member that is being read. */
  key?: string;
}

/** Gets each item of an array that stands directly in the root object. */
type ItemListener = (arrayKey: string, index: number, item: Excerpt) => void;

/** Takes an excerpt of JSON text that comes in pieces. Its memory does not grow with the text. */
export class ExcerptReader {
  /** What has been read so far. */
  root: Excerpt = ABSENT;
  readonly #shape: Shape;
  readonly #onItem: ItemListener | undefined;
  readonly #open: Open[] = [];
  /** How many brackets are open inside a value that is not wanted. */
  #skipped = 0;
  // Of a very long string, the start is enough.
  readonly #tokens = new TokenStream({ token: (token) => this.#read(token), more: () => undefined });

  constructor(shape: Shape, onItem?: ItemListener) {
    this.#shape = shape;
    this.#onItem = onItem;
  }

  /** Whether the root value has been read to its end. */
  get isComplete(): boolean {
    return this.root !== ABSENT && this.#open.length === 0;
  }

  write(piece: string): void {
    this.#tokens.write(piece);
  }

  end(): void {
    this.#tokens.end();
  }

  #read(token: string): void {
    if (token === "," || token === ":") return;
    const opens = isOpener(token);
    const closes = isCloser(token);
    if (this.#skipped > 0) {
      this.#skipped += Number(opens) - Number(closes);
      return;
    }
    const parent = this.#open.at(-1);
    if (!parent) {
      if (this.isComplete) return;
      this.root = new Excerpt(token);
      if (opens) this.#open.push({ excerpt: this.root, shape: this.#shape });
    } else if (closes) {
      this.#close(parent);
    } else if (parent.key === undefined && !parent.excerpt.isArray) {
      parent.key = unquote(token);
    } else {
      this.#startMember(parent, token, opens);
    }
  }

  #startMember(parent: Open, token: string, opens: boolean): void {
    const key = parent.key ?? String(parent.excerpt.size);
    parent.key = undefined;
    parent.excerpt.size += 1;
    const shape = parent.shape[Object.hasOwn(parent.shape, key) ? key : "*"];
    if (!shape || this.#open.length > MAX_DEPTH) {
      this.#skipped = Number(opens);
      return;
    }
    const excerpt = new Excerpt(token);
    parent.excerpt.add(key, excerpt);
    if (!opens) return;
    parent.key = key;
    this.#open.push({ excerpt, shape });
  }

  #close({ excerpt }: Open): void {
    this.#open.pop();
    const parent = this.#open.at(-1);
    if (!parent) return;
    parent.key = undefined;
    const arrayKey = this.#open.length === 2 && parent.excerpt.isArray ? this.#open[0]?.key : undefined;
    if (arrayKey !== undefined) this.#onItem?.(arrayKey, parent.excerpt.size - 1, excerpt);
  }
}
