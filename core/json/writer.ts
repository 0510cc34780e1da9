import type { Range } from "../language/source.ts";
import { Spans } from "./spans.ts";
import { LONGEST_WHOLE_TOKEN, type TokenSink, TokenStream } from "./token-stream.ts";
import { isCloser, isOpener } from "./tokens.ts";

/** Deeper levels share this indentation, so that the output stays proportional to the input. */
const MAX_INDENT = 100;
const lineStarts = Array.from({ length: MAX_INDENT + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);

const QUOTES = '"""';

/** Matches text that would end a triple-quoted string early, or be hidden or changed in a pasted request. */
const unfit = /"""|"$|[^\P{Cc}\n\t]|\p{Cs}/u;

export type JsonStyle = "indented" | "triple-quoted" | "document-a-line";

/** Writes tokens as JSON documents, and records the range of each container and triple-quoted string. */
export class JsonWriter implements TokenSink {
  /** The inside of each object and array. One that has not closed yet is empty. */
  readonly containers: Spans = new Spans();
  /** The strings in triple quotes, with their quotes. */
  readonly literals: Spans = new Spans();
  readonly #style: JsonStyle;
  /** Indexes into `containers`, outermost first. */
  readonly #open: number[] = [];
  #output = "";
  #taken = 0;
  #previous = "";
  readonly #isInArray: boolean[] = [];

  constructor(style: JsonStyle) {
    this.#style = style;
  }

  token(text: string): void {
    if (isCloser(text)) this.#close(text);
    else if (text === "," || text === ":") this.#output += text;
    else this.#begin(text);
    this.#previous = text;
  }

  more(text: string): void {
    this.#output += text;
  }

  /** What was written since the last call. */
  take(): string {
    const output = this.#output;
    this.#taken += output.length;
    this.#output = "";
    return output;
  }

  get #position(): number {
    return this.#taken + this.#output.length;
  }

  #begin(text: string): void {
    const isMemberValue = this.#previous === ":";
    if (this.#style === "document-a-line") {
      if (this.#open.length === 0 && this.#previous !== "") this.#output += "\n";
    } else if (isMemberValue) this.#output += " ";
    else if (this.#previous !== "") this.#breakLine();

    const mayExpand = this.#style === "triple-quoted" && (isMemberValue || this.#isInArray.at(-1) !== false);
    const literal = mayExpand ? toTripleQuoted(text) : undefined;
    if (literal) this.literals.add(this.#position, this.#position + literal.length);
    this.#output += literal ?? text;
    if (!isOpener(text)) return;
    this.#open.push(this.containers.add(this.#position, this.#position));
    this.#isInArray.push(text === "[");
  }

  #close(text: string): void {
    const container = this.#open.pop();
    this.#isInArray.pop();
    if (!isOpener(this.#previous) && this.#style !== "document-a-line") this.#breakLine();
    if (container !== undefined) this.containers.setEnd(container, this.#position);
    this.#output += text;
  }

  #breakLine(): void {
    this.#output += lineStarts[Math.min(this.#open.length, MAX_INDENT)];
  }
}

/** Indents any number of JSON documents by two spaces. Only white space between tokens changes. */
export function indentJson(text: string): string {
  const writer = new JsonWriter("indented");
  const tokens = new TokenStream(writer);
  tokens.write(text);
  tokens.end();
  return writer.take();
}

/** A string of several lines in triple quotes, if that form gives back the very same token. */
export function toTripleQuoted(token: string): string | undefined {
  if (token.length >= LONGEST_WHOLE_TOKEN || !token.includes("\\n")) return undefined;
  try {
    const text: string = JSON.parse(token);
    const isLossless = text.includes("\n") && !unfit.test(text) && JSON.stringify(text) === token;
    return isLossless ? QUOTES + text + QUOTES : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A range of laid-out text with its triple-quoted strings, the `literals`, written as JSON again.
 * A range that lies between the quotes of one is a piece of that string, and stays as it reads.
 */
export function withoutTripleQuotes(
  read: (from: number, to: number) => string,
  { from, to }: Range,
  literals: Spans,
): string {
  let result = "";
  let done = from;
  for (const literal of literals.within(from, to)) {
    const start = literal.from + QUOTES.length;
    const end = literal.to - QUOTES.length;
    if (from >= start && to <= end) break;
    if (done < literal.from) result += read(done, literal.from);
    if (from < start) result += '"';
    const [first, last] = [Math.max(from, start), Math.min(to, end)];
    if (first < last) result += JSON.stringify(read(first, last)).slice(1, -1);
    if (to > end) result += '"';
    done = Math.min(to, literal.to);
  }
  return result + read(done, to);
}
