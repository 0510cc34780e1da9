import { distance } from "fastest-levenshtein";

export interface Suggestion {
  name: string;
  /** So close that the typed name is a typo, and not one that a plugin or another version has. */
  isNear: boolean;
}

/** No name in the definitions resembles a longer text. */
const LONGEST_NAME = 120;
const MOST_EDITS = 3;

/** Letter case and the way words are joined do not count: `minScore` is `min_score`. */
function normalise(name: string): string {
  return name.toLowerCase().replace(/(?<=.)[_ -]/g, "");
}

/** Two letters that changed places count as one edit. */
function countEdits(one: string, other: string): number {
  const edits = distance(one, other);
  if (edits !== 2 || one.length !== other.length) return edits;
  const first = [...one].findIndex((letter, index) => letter !== other[index]);
  const swapped = one.slice(0, first) + one.charAt(first + 1) + one.charAt(first) + one.slice(first + 2);
  return swapped === other ? 1 : edits;
}

function isNear(typed: string, name: string, edits: number): boolean {
  if (edits === 0) return true;
  // Names that differ in a digit, or in min and max, may both exist although the definitions list only one.
  const family = (text: string): string => text.replace(/\d/g, "").replace(/min|max/g, "m");
  if (family(typed) === family(name)) return false;
  return edits === 1 ? name.length >= 3 : edits === 2 && name.length >= 12;
}

/** The name that was most likely meant, if any is similar. The first of equally similar names wins. */
export function suggestName(typed: string, names: Iterable<string>): Suggestion | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let fewest = Math.min(MOST_EDITS, Math.max(1, Math.floor(typed.length / 3))) + 1;
  const plainTyped = normalise(typed);
  for (const name of names) {
    if (Math.abs(name.length - typed.length) > 2 * MOST_EDITS) continue;
    const edits = normalise(name) === plainTyped ? 0 : countEdits(typed.toLowerCase(), name.toLowerCase());
    if (edits < fewest) [best, fewest] = [name, edits];
  }
  return best === undefined ? undefined : { name: best, isNear: isNear(typed, best, fewest) };
}

/** Whether the text has a variable or a Mustache tag, so that the cluster will see something else. */
export function isFilledIn(text: string): boolean {
  return text.includes("${") || text.includes("{{");
}

/** Whether Java would read the text as a number. */
export function isNumeric(text: string): boolean {
  return /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[df]?|infinity|nan)$/i.test(text.trim());
}
