import type { Text } from "@codemirror/state";
import type { Source } from "../../core/language/source.ts";

/** Lets the language core read a document without copying it. */
export function sourceOf(document: Text): Source {
  return { length: document.length, slice: (from, to) => document.sliceString(from, to) };
}
