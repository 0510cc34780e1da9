import type { Text } from "@codemirror/state";
import type { Source } from "../../core/language/source.ts";
import type { WireContext } from "../../core/language/wire.ts";
import { isNdjson } from "../../definitions/endpoints.ts";
import { activeVariables } from "../state/variables.ts";

/** Lets the language core read a document without copying it. */
export function sourceOf(document: Text): Source {
  return { length: document.length, slice: (from, to) => document.sliceString(from, to) };
}

/** What checking and sending both need to know besides the text. The variables are the active tab's, as of now. */
export function wireContext(): WireContext {
  return { isNdjson, variables: activeVariables.peek() };
}
