import type { Note } from "../../api/definitions.ts";
import { type Diagnostic, excerpt, replacement, warningAt } from "../../language/diagnostic.ts";
import type { Range } from "../../language/source.ts";
import type { Suggestion } from "./spelling.ts";

/** The most warnings for one request. A bulk body may repeat its mistake on every line. */
const MAX_WARNINGS = 100;
/** A longer list of values is left to completion. */
const VALUES_LISTED = 8;

/** A name that the definitions lack. */
export interface Unknown {
  kind: "parameter" | "key" | "value";
  name: string;
  range: Range;
  suggestion: Suggestion | undefined;
  /** Names other than the listed ones may be right, so only a near miss is a mistake. */
  isOpen: boolean;
  /** The key or parameter that has this value. */
  owner?: string;
  /** What to list when nothing is similar. */
  choices?: string[];
  /** How the fix writes a name. */
  spell?: (name: string) => string;
}

export function quote(name: string): string {
  return `"${excerpt(name)}"`;
}

/** "a", "a or b", "a, b or c". */
export function joinWithOr(words: string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Collects and words the warnings of one request. */
export class Warnings {
  readonly list: Diagnostic[] = [];
  readonly #nearMissesOnly: boolean;

  constructor(nearMissesOnly: boolean) {
    this.#nearMissesOnly = nearMissesOnly;
  }

  get isFull(): boolean {
    return this.list.length >= MAX_WARNINGS;
  }

  /** Adds a warning that is not about an unknown name. */
  add(diagnostic: Diagnostic): void {
    if (!this.#nearMissesOnly && !this.isFull) this.list.push(diagnostic);
  }

  deprecation(range: Range, name: string, { deprecated }: Note): void {
    if (deprecated === undefined) return;
    const detail = deprecated.replace(/^deprecated\b/i, "");
    const rest = detail === deprecated || detail === "" ? `. ${detail}` : detail;
    this.add(warningAt(range, `${quote(name)} is deprecated${rest}`.trim()));
  }

  unknown({ kind, name, range, suggestion, isOpen, owner, choices = [], spell = String }: Unknown): void {
    if (this.isFull || ((isOpen || this.#nearMissesOnly) && !suggestion?.isNear)) return;
    const start = `Unknown ${kind} ${quote(name)}${owner === undefined ? "" : ` for ${quote(owner)}`}.`;
    if (suggestion) {
      const fix = replacement(range, spell(suggestion.name), `Change to ${suggestion.name}`);
      this.list.push(warningAt(range, `${start} Did you mean "${suggestion.name}"?`, fix));
      return;
    }
    const isListed = choices.length > 0 && choices.length <= VALUES_LISTED;
    this.list.push(warningAt(range, isListed ? `${start} Use ${joinWithOr(choices)}.` : start));
  }
}
