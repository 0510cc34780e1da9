import { syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { isJson } from "../../core/json/tokens.ts";
import { listReferences, type Reference, readsResponse } from "../../core/language/variables.ts";
import { editorEnvironment } from "./environment.ts";

/** A line may be megabytes long, so only this much on either side is read. */
const CONTEXT_LENGTH = 1000;

/** Whether the character at `position` is part of a comment. */
export function isInComment(state: EditorState, position: number): boolean {
  return syntaxTree(state).resolveInner(position, 1).name.endsWith("Comment");
}

/** The `${name}` that the character at `position` is part of, unless it is in a comment. */
export function findReference(state: EditorState, position: number): Reference | undefined {
  if (isInComment(state, position)) return undefined;
  const start = Math.max(0, position - CONTEXT_LENGTH);
  return listReferences(state.sliceDoc(start, position + CONTEXT_LENGTH), start).find(
    ({ from, to }) => from <= position && position < to,
  );
}

/** Whether the text starts a JSON object or array that it does not finish, so that more lines are to come. */
export function isOpenJson(text: string): boolean {
  return /^\s*[{[]/.test(text) && !isJson(text);
}

/** A warning for a value that has a line break before or after its text, where nobody would see it. */
export function describeOuterBreak(value: string): string | undefined {
  const before = value.slice(0, value.length - value.trimStart().length);
  const after = value.slice(value.trimEnd().length);
  if (/[\r\n]/.test(after) && !isOpenJson(value)) return "This value ends with a line break.";
  return /[\r\n]/.test(before) ? "This value starts with a line break." : undefined;
}

const SHOWN_LENGTH = 1000;

/** Undefined for an unknown name, because its warning is shown instead. */
export function describeVariable(
  state: EditorState,
  name: string,
): { caption: string; value?: string } | undefined {
  const { values, tabRows } = state.facet(editorEnvironment).variables;
  const variables = values.peek();
  const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (value === undefined) {
    return readsResponse(name) ? { caption: "Read from the previous response when sent." } : undefined;
  }
  const owner = tabRows.peek().some((row) => row.name === name) ? "This tab's" : "Your";
  const caption = `${owner} variable${value ? "" : ", which is empty"}`;
  const outerBreak = describeOuterBreak(value);
  return {
    caption: outerBreak ? `${caption}. ${outerBreak}` : caption,
    value: value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}…` : value,
  };
}
