import type { HistoryEntry } from "../../state/history.ts";
import { findHostLabel } from "../../state/hosts.ts";

/** The entries that have every word, in any letter case, in their text, host or status. */
export function matching<Entry extends HistoryEntry>(entries: Entry[], query: string): Entry[] {
  // Patterns, because lower-casing would copy megabytes of text on each keystroke.
  const words = (query.match(/\S{1,1000}/g) ?? []).map(
    (word) => new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i"),
  );
  return entries.filter(({ text, title, host = "", status = "", label = "" }) => {
    const facts = `${host} ${findHostLabel(host)} ${status} ${label}`;
    return words.every((word) => word.test(text ?? title) || word.test(facts));
  });
}
