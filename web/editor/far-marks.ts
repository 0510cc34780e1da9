import type { Text } from "@codemirror/state";

/** By mark. An edit leaves all but a few parts of a document as they were, so only those are read again. */
const searched = new WeakMap<Text, Map<string, boolean>>();

/** Whether `mark`, which has no line break, stands at `from` or later. */
export function holds(text: Text, mark: string, from: number): boolean {
  if (from >= text.length) return false;
  if (from > 0) return search(text, mark, from);
  const known = searched.get(text) ?? new Map<string, boolean>();
  const isFound = known.get(mark) ?? search(text, mark, 0);
  searched.set(text, known.set(mark, isFound));
  return isFound;
}

function search(text: Text, mark: string, from: number): boolean {
  if (!text.children) return text.sliceString(from).includes(mark);
  let start = 0;
  for (const child of text.children) {
    if (holds(child, mark, from - start)) return true;
    start += child.length + 1;
  }
  return false;
}
