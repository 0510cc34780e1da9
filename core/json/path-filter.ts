import type { PathPattern } from "./path-pattern.ts";
import type { TokenSink } from "./token-stream.ts";
import { isCloser, isOpener, unquote } from "./tokens.ts";

/** An object or array that a path may lead through. */
interface Level extends PathPattern {
  opener: string;
  /** In an object, the token of the current member's key. */
  key: string | undefined;
  /** In an array, the index of the next element. */
  index: number;
  hasOutput: boolean;
}

/** Passes on the values that a pattern selects, inside the objects and arrays that hold them. */
export class PathFilter implements TokenSink {
  readonly #pattern: PathPattern;
  readonly #sink: TokenSink;
  readonly #levels: Level[] = [];
  /** How many of the levels have been passed on. One is held back until something in it matches. */
  #opened = 0;
  /** The depth inside a value that is kept or dropped whole. */
  #depth = 0;
  #current: "kept" | "dropped" | "key" = "dropped";

  constructor(pattern: PathPattern, sink: TokenSink) {
    this.#pattern = pattern;
    this.#sink = sink;
  }

  token(text: string): void {
    const level = this.#levels.at(-1);
    if (this.#depth > 0) this.#pass(text);
    else if (isCloser(text)) this.#close(text);
    else if (text === ":") return;
    else if (text === ",") {
      if (level) level.key = undefined;
    } else if (level?.opener === "{" && level.key === undefined) {
      level.key = text;
      this.#current = "key";
    } else this.#value(text, level);
  }

  more(text: string): void {
    const level = this.#levels.at(-1);
    if (this.#current === "kept") this.#sink.more(text);
    else if (this.#current === "key" && level) level.key += text;
  }

  #value(text: string, parent: Level | undefined): void {
    const { include, exclude } = parent ? descend(parent, text) : this.#pattern;
    const isDropped = exclude.isMatch || include.isLost;
    const isKept = !isDropped && include.isMatch;
    if (isKept) this.#leadUpTo(parent);
    if (isOpener(text) && !isDropped && !(isKept && exclude.isLost)) {
      this.#levels.push({ opener: text, include, exclude, key: undefined, index: 0, hasOutput: false });
      if (!isKept) return;
      this.#sink.token(text);
      this.#opened++;
      return;
    }
    this.#current = isKept ? "kept" : "dropped";
    this.#pass(text);
  }

  #pass(text: string): void {
    if (isOpener(text)) this.#depth++;
    else if (isCloser(text)) this.#depth--;
    if (this.#current === "kept") this.#sink.token(text);
  }

  /** Passes on the levels that were held back, and the key of the value that follows. */
  #leadUpTo(parent: Level | undefined): void {
    for (const level of this.#levels.slice(this.#opened)) {
      this.#beginMember(this.#levels[this.#opened++ - 1]);
      this.#sink.token(level.opener);
    }
    this.#beginMember(parent);
  }

  #beginMember(level: Level | undefined): void {
    if (!level) return;
    if (level.hasOutput) this.#sink.token(",");
    level.hasOutput = true;
    if (level.key === undefined) return;
    this.#sink.token(level.key);
    this.#sink.token(":");
  }

  #close(text: string): void {
    this.#levels.pop();
    if (this.#opened <= this.#levels.length) return;
    this.#opened--;
    this.#sink.token(text);
  }
}

function descend(level: Level, firstToken: string): PathPattern {
  const { include, exclude } = level;
  if (level.key === undefined) {
    const index = level.index++;
    const isObject = firstToken === "{";
    return { include: include.element(index, isObject), exclude: exclude.element(index, isObject) };
  }
  const key = unquote(level.key);
  return { include: include.member(key), exclude: exclude.member(key) };
}
