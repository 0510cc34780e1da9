import type { Range } from "../../../language/source.ts";
import { distinct } from "../candidate.ts";
import { type Completions, type Insertion, matching, type Option } from "../option.ts";

/** The name under the cursor. */
export interface Word extends Range {
  /** Its text up to the cursor. */
  typed: string;
  /** Its text from the cursor on. */
  rest: string;
}

/** The word that `typed` starts and that runs on into `after` until a character that `ends` it. */
export function wordAt(offset: number, typed: string, after: string, ends: RegExp): Word {
  const [rest = ""] = after.split(ends, 1);
  return { from: offset - typed.length, to: offset + rest.length, typed, rest };
}

export function replacing({ from, to }: Range, text: string): () => Insertion {
  return () => ({ from, to, snippet: [text], edits: [] });
}

/** The options that fit the word. Of those with one label, the first counts. */
export function offering({ from, to, typed }: Word, options: Option[]): Completions | undefined {
  const fitting = matching(distinct(options), typed);
  return fitting.length > 0 ? { from, to, options: fitting } : undefined;
}
