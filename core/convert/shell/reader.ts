import { ConversionError, MAX_EXPANSION, TOO_LONG, UNCLOSED_QUOTE } from "../notes.ts";

/** Replaces a part of a word whose value is known only by running the shell, such as `$(date)`. */
export const COMPUTED: string = "\uffff";

/** Where an unquoted word ends. `?v&s=index` is meant as one word, whatever a shell would make of it. */
export const wordEnd: RegExp = /[\s;|>]|&(?![\w%])|<(?![^\s<>]{1,80}>)|$/y;

/** Unquoted text without meaning to any shell, or a `<placeholder>`, or failing those one character. */
export const bareText: RegExp = /[\w/.:=?,*-]+|<[^\s<>]{1,80}>|./sy;

/** The rules of one shell. Every pattern is sticky. */
export interface Dialect {
  /** One run of blanks, or one line continuation. */
  gap: RegExp;
  /** A comment, with its text as the first group. */
  comment: RegExp;
  /** An assignment up to its value, with the name as the first group. */
  assignment: RegExp;
  /** Reads one word and removes its quoting. */
  word(reader: Reader): string;
  /** Reads an assignment's value, where that is not a word. */
  value?(reader: Reader): string;
}

/** A position in a script, and the variables that the script has set so far. */
export class Reader {
  readonly text: string;
  readonly values: Map<string, string>;
  /** The variables that were used without being set. */
  readonly unset: Set<string>;
  readonly #expanded: { length: number };
  position = 0;

  constructor(text: string, outer?: Reader) {
    this.text = text;
    this.values = outer?.values ?? new Map();
    this.unset = outer?.unset ?? new Set();
    this.#expanded = outer ? outer.#expanded : { length: 0 };
  }

  get isDone(): boolean {
    return this.position >= this.text.length;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    return pattern.test(this.text);
  }

  /** Steps over a match of a sticky pattern, and returns its first group, or all of it if it has none. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (!match) return undefined;
    this.position += match[0].length;
    return match.slice(1).find((group) => group !== undefined) ?? match[0];
  }

  /** Joins pieces up to a match of `end`, and steps over that. Where there is no piece, a character stands for itself. */
  takeUntil(end: RegExp, readPiece: () => string | undefined): string {
    let text = "";
    while (this.take(end) === undefined) text += readPiece() ?? this.takeInQuotes();
    return text;
  }

  /** The next character, where the text must not end. */
  takeInQuotes(): string {
    if (this.isDone) throw new ConversionError(UNCLOSED_QUOTE);
    return this.text.charAt(this.position++);
  }

  /** A variable's value, or else a reference to the playground's variable of the same name. */
  variable(name: string): string {
    const value = this.values.get(name);
    this.#expanded.length += value?.length ?? 0;
    if (this.#expanded.length > MAX_EXPANSION) throw new ConversionError(TOO_LONG);
    if (value !== undefined && !value.includes(COMPUTED)) return value;
    this.unset.add(name);
    return `\${${name}}`;
  }

  /** Steps to the end of a `$(…)` whose opening has been read. */
  skipSubstitution(): string {
    for (let depth = 1; depth > 0; ) {
      const character = this.takeInQuotes();
      if (character === "(") depth++;
      if (character === ")") depth--;
    }
    return COMPUTED;
  }
}
