import { Char, isBlank, isLineBreak, methods } from "./lexicon.ts";
import { nodeIds } from "./nodes.ts";

const method = new RegExp(methods.join("|"), "iy");
const lineBreak = /[\r\n]/g;

export type Dialect = "console" | "docs";

/** A position in a stretch of text, and the nodes found so far in the form that `Tree.build` reads. */
export class Scanner {
  readonly text: string;
  readonly dialect: Dialect;
  position = 0;
  nodes: number[] = [];
  /** Where the latest node ends. */
  lastEnd = 0;
  /** The end of the text that decided the parse. An edit before it makes the nodes stale. */
  reach = 0;
  /** Set when a closing mark was not found in the rest of the file, so that any edit below makes the nodes stale. */
  reachesEnd = false;
  /** False only if the mark is known not to occur after `text`, or across its end. */
  mayFollow: (mark: string) => boolean = () => true;
  /** Cleared by whatever is not strict JSON: a comment, triple quotes, a variable, an error. */
  plain = true;
  readonly #startsFile: boolean;
  // Searches that run far are remembered, so that no text takes quadratic time.
  #line = { from: 0, to: -1 };
  readonly #absentFrom = new Map<string, number>();

  /** `text` starts at the start of the file or directly after a token. */
  constructor(text: string, startsFile: boolean, dialect: Dialect = "console") {
    this.text = text;
    this.dialect = dialect;
    this.#startsFile = startsFile;
  }

  get code(): number {
    return this.text.charCodeAt(this.position);
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Adds a node. Its children are the nodes added since `mark`, an earlier `nodes.length`. */
  add(type: number, from: number, to: number, mark: number = this.nodes.length): void {
    this.nodes.push(type, from, to, this.nodes.length - mark + 4);
    this.lastEnd = to;
  }

  /** Adds a node from here to `to` and moves past it. */
  take(type: number, to: number, mark: number = this.nodes.length): void {
    this.add(type, this.position, to, mark);
    this.position = to;
  }

  /** Adds an error. Without a range it marks something missing after the latest node. */
  fail(type: number, from: number = this.lastEnd, to: number = from): void {
    this.plain = false;
    this.add(type, from, to);
  }

  /** Takes the text from here to `to` as an error. */
  reject(type: number, to: number): void {
    this.plain = false;
    this.take(type, to);
  }

  /** Records that the line at `position` was looked at. */
  touch(position: number): void {
    this.reach = Math.max(this.reach, this.lineEnd(position) + 1);
  }

  /** How far past `end` an edit makes the nodes stale. */
  reachPast(end: number): number {
    return this.reachesEnd ? Number.POSITIVE_INFINITY : this.reach - end;
  }

  /** The end of a sticky pattern's match at `from`, or -1. */
  match(pattern: RegExp, from: number = this.position): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : -1;
  }

  lineEnd(from: number): number {
    if (from < this.#line.from || from > this.#line.to) {
      lineBreak.lastIndex = from;
      this.#line = { from, to: lineBreak.test(this.text) ? lineBreak.lastIndex - 1 : this.text.length };
    }
    return this.#line.to;
  }

  /** Where `mark` next stands, or -1. */
  find(mark: string, from: number): number {
    const absentFrom = this.#absentFrom.get(mark) ?? this.text.length;
    const found = from < absentFrom ? this.text.indexOf(mark, from) : -1;
    if (found >= 0) return found;
    this.#absentFrom.set(mark, Math.min(from, absentFrom));
    if (this.mayFollow(mark)) this.touch(this.text.length);
    else this.reachesEnd = true;
    return -1;
  }

  afterBlanks(from: number): number {
    let position = from;
    while (isBlank(this.text.charCodeAt(position))) position++;
    return position;
  }

  afterSpace(from: number): number {
    for (let position = from; ; position++) {
      const code = this.text.charCodeAt(position);
      if (!isBlank(code) && !isLineBreak(code)) return position;
    }
  }

  beforeSpace(from: number): number {
    for (let position = from; ; position--) {
      const code = this.text.charCodeAt(position - 1);
      if (!isBlank(code) && !isLineBreak(code)) return position;
    }
  }

  /** How many lines end in the white space directly before `position`. The start of the file counts as one. */
  breaksBefore(position: number): number {
    const from = this.beforeSpace(position);
    let count = from === 0 && this.#startsFile ? 1 : 0;
    for (let index = from; index < position; index++) {
      const code = this.text.charCodeAt(index);
      const endsPair = code === Char.lineFeed && this.text.charCodeAt(index - 1) === Char.carriageReturn;
      if (isLineBreak(code) && !endsPair) count++;
    }
    return count;
  }

  /** The end of the method if a request starts at `position`, else -1. */
  methodEnd(position: number): number {
    const lowerCase = this.text.charCodeAt(position) | 32;
    if (lowerCase < 0x61 || lowerCase > 0x7a) return -1;
    const end = this.match(method, position);
    if (end < 0 || this.breaksBefore(position) === 0) return -1;
    const next = this.afterBlanks(end);
    const code = this.text.charCodeAt(next);
    if (next === this.text.length || isLineBreak(code)) return end;
    // `delete : {…}` is a key that lacks its quotes.
    return next > end && code !== Char.colon ? end : -1;
  }

  /** Where the next request line below `from` starts, whatever lies between, or the end of the text. */
  nextRequest(from: number): number {
    let position = from;
    do position = this.afterSpace(this.lineEnd(position));
    while (position < this.text.length && this.methodEnd(position) < 0);
    this.touch(position);
    return position;
  }

  startsComment(position: number): boolean {
    const code = this.text.charCodeAt(position);
    if (code !== Char.slash) return code === Char.hash;
    const next = this.text.charCodeAt(position + 1);
    return next === Char.slash || next === Char.star;
  }

  /** The end of the comment that starts at `from`, or -1 if it is never closed. */
  commentEnd(from: number): number {
    if (!this.text.startsWith("/*", from)) return this.lineEnd(from);
    const close = this.find("*/", from + 2);
    return close < 0 ? -1 : close + 2;
  }

  takeComment(): void {
    this.plain = false;
    const end = this.commentEnd(this.position);
    if (end < 0) this.reject(nodeIds.UnclosedComment, this.beforeSpace(this.nextRequest(this.position)));
    else if (this.text.startsWith("/*", this.position)) this.take(nodeIds.BlockComment, end);
    else this.take(nodeIds.LineComment, end);
  }

  /** Moves to the next token, taking comments on the way. False when the request is over. */
  nextToken(): boolean {
    for (;;) {
      this.position = this.afterSpace(this.position);
      if (!this.startsComment(this.position)) return !this.atEnd && this.methodEnd(this.position) < 0;
      this.takeComment();
    }
  }
}
