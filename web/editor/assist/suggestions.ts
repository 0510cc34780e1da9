import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { ensureSyntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { type EditorView, logException } from "@codemirror/view";
import type { Note } from "../../../core/api/definitions.ts";
import { complete } from "../../../core/assist/completion/complete.ts";
import type { Completions, Option } from "../../../core/assist/completion/option.ts";
import { liveNames } from "../../features/names/live.ts";
import { toSource } from "../language.ts";
import { invite, wishOf } from "../suggestion-wish.ts";
import { inserting, leadsOn } from "./insertion.ts";
import { isBetweenMembers, mayEndLine } from "./intent.ts";
import { definitionsAtHand } from "./knowledge.ts";
import { noteElement } from "./note.ts";

const PARSE_MS = 100;

export interface Suggestion extends Completion {
  note?: Note;
  /** Enter starts a new line, unless the user has asked for the list or moved in it. */
  yieldsEnter?: boolean;
  /** None of it has been typed. */
  isUntyped?: boolean;
}

function completionsAt(state: EditorState): Completions | undefined {
  const { main, ranges } = state.selection;
  const definitions = definitionsAtHand();
  const tree = definitions && ensureSyntaxTree(state, Math.min(main.to + 1, state.doc.length), PARSE_MS);
  if (!tree || ranges.length > 1) return undefined;
  try {
    return complete(toSource(state.doc), tree, main.from, { definitions, live: liveNames });
  } catch (error) {
    // This runs inside the transaction of a keystroke, which must not fail with it.
    logException(state, error);
    return undefined;
  }
}

function accept(view: EditorView, offered: Option, offeredIn: EditorState): void {
  const { state } = view;
  // Another browser tab may have edited the text while the list was open.
  const option =
    state.doc === offeredIn.doc
      ? offered
      : completionsAt(state)?.options.find(({ label }) => label === offered.label);
  if (!option) return;
  const insertion = option.insertion();
  view.dispatch(inserting(state, insertion));
  if (leadsOn(insertion)) invite(view);
}

function matchIn(label: string, typed: string): number[] {
  const start = label.toLowerCase().indexOf(typed.toLowerCase());
  return typed === "" || start < 0 ? [] : [start, start + typed.length];
}

/** What the definitions and the cluster's names allow at the cursor, in the order that the core gives. */
export function completeApi({ state, pos }: CompletionContext): CompletionResult | null {
  if (wishOf(state) === "typed" && isBetweenMembers(state, pos)) return null;
  const completions = completionsAt(state);
  const definitions = definitionsAtHand();
  if (!definitions || !completions?.options.length) return null;
  const typed = state.sliceDoc(completions.from, pos);
  const yieldsEnter = mayEndLine(state, completions, definitions);
  const options = completions.options.map((option): Suggestion => {
    const { label, detail, note } = option;
    return {
      label,
      detail,
      note,
      yieldsEnter,
      isUntyped: typed === "",
      info: () => (note && noteElement(note)) ?? null,
      apply: (view) => accept(view, option, state),
    };
  });
  const { from, to } = completions;
  return { from, to, options, filter: false, getMatch: ({ label }) => matchIn(label, typed) };
}
