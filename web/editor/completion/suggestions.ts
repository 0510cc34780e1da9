import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { EditorState, TransactionSpec } from "@codemirror/state";
import { type EditorView, logException } from "@codemirror/view";
import type { DefinedApi } from "../../../core/api/api.ts";
import type { Note } from "../../../core/api/definitions.ts";
import { complete } from "../../../core/assist/completion/complete.ts";
import {
  type Completions,
  type Insertion,
  type Option,
  type Piece,
  plainText,
} from "../../../core/assist/completion/option.ts";
import { findEndpoint } from "../../../core/assist/endpoint.ts";
import { findRequest } from "../../../core/language/requests.ts";
import type { Range } from "../../../core/language/source.ts";
import { editorEnvironment } from "../environment.ts";
import { renderNote, requestApi } from "../knowledge.ts";
import { toSource } from "../language.ts";
import { addStops, continueCompletion, readTrigger } from "./state.ts";

const PARSE_MS = 100;

export interface Suggestion extends Completion {
  note?: Note;
  /** Enter starts a new line, unless the user has asked for the list or moved in it. */
  yieldsEnter?: boolean;
  /** None of it has been typed. */
  isUntyped?: boolean;
}

function findCompletions(state: EditorState): Completions | undefined {
  const { main, ranges } = state.selection;
  const api = requestApi(state);
  const tree = api && ensureSyntaxTree(state, Math.min(main.to + 1, state.doc.length), PARSE_MS);
  if (!tree || ranges.length > 1) return undefined;
  const live = state.facet(editorEnvironment).names?.request();
  try {
    return complete(toSource(state.doc), tree, main.from, api, live);
  } catch (error) {
    // This runs inside the transaction of a keystroke, which must not fail with it.
    logException(state, error);
    return undefined;
  }
}

function accept(view: EditorView, offered: Option, offeredIn: EditorState): void {
  const { state } = view;
  // Another window may have edited the text while the list was open.
  const option =
    state.doc === offeredIn.doc
      ? offered
      : findCompletions(state)?.options.find(({ label }) => label === offered.label);
  if (!option) return;
  const insertion = option.insertion();
  view.dispatch(createInsertion(state, insertion));
  if (leavesChoice(insertion)) continueCompletion(view);
}

function findMatch(label: string, typed: string): number[] {
  const start = label.toLowerCase().indexOf(typed.toLowerCase());
  return typed === "" || start < 0 ? [] : [start, start + typed.length];
}

/** What the definitions and the cluster's names allow at the cursor, in the order that the core gives. */
export function completeApi({ state, pos }: CompletionContext): CompletionResult | null {
  if (readTrigger(state) === "typed" && isBetweenMembers(state, pos)) return null;
  const completions = findCompletions(state);
  const api = requestApi(state);
  if (!api || !completions?.options.length) return null;
  const typed = state.sliceDoc(completions.from, pos);
  const yieldsEnter = mayEndLine(state, completions, api);
  const options = completions.options.map((option): Suggestion => {
    const { label, detail, note } = option;
    return {
      label,
      detail,
      note,
      yieldsEnter,
      isUntyped: typed === "",
      info: () => (note && renderNote(state, note)) ?? null,
      apply: (view) => accept(view, option, state),
    };
  });
  const { from, to } = completions;
  return { from, to, options, filter: false, getMatch: ({ label }) => findMatch(label, typed) };
}

function listStops(snippet: Piece[], start: number): Range[] {
  return snippet.flatMap((piece, index) => {
    if (typeof piece === "string") return [];
    const from = start + plainText(snippet.slice(0, index)).length;
    return { from, to: from + piece.stop.length };
  });
}

/** The snippet and its other edits as one step of the undo history, with the first stop selected. */
function createInsertion(state: EditorState, { from, to, snippet, edits }: Insertion): TransactionSpec {
  const insert = plainText(snippet);
  const before = edits.filter((edit) => edit.to <= from && edit.from < to);
  const after = edits.filter((edit) => !before.includes(edit));
  const start = state.changes(before).mapPos(from, 1);
  const end = start + insert.length;
  const [first = { from: end, to: end }, ...others] = listStops(snippet, start);
  return {
    changes: [...before, { from, to, insert }, ...after],
    selection: { anchor: first.from, head: first.to },
    effects: addStops.of([first, ...others]),
    annotations: isolateHistory.of("full"),
    userEvent: "input.complete",
    scrollIntoView: true,
  };
}

/** Whether an insertion leaves the cursor where something has yet to be chosen. */
function leavesChoice({ snippet }: Insertion): boolean {
  return snippet.some((piece) => typeof piece !== "string") || /[ /?&=]$/.test(plainText(snippet));
}

const LOOK_BEHIND = 200;

/** In a body, a bracket or comma is followed by a new line or an arrow key more often than by a name. */
function isBetweenMembers(state: EditorState, position: number): boolean {
  const line = state.doc.lineAt(position);
  if (findRequest(syntaxTree(state), line.from)?.from === line.from) return false;
  return /(^|[{}[\],])\s*$/.test(state.sliceDoc(Math.max(line.from, position - LOOK_BEHIND), position));
}

/** Whether the text before the cursor could be all that was meant, so that Enter asks for a new line. */
function mayEndLine(state: EditorState, { from, options }: Completions, api: DefinedApi): boolean {
  const cursor = state.selection.main.from;
  if (state.sliceDoc(from - 1, from) === '"') return false;
  const typed = state.sliceDoc(from, cursor);
  const [best] = options;
  if (!best || typed === "" || typed.endsWith("/")) return true;
  if (best.kind === "key" || best.kind === "method") return false;
  if (options.some(({ label }) => label === typed)) return true;

  const request = findRequest(syntaxTree(state), cursor);
  const isInPath = syntaxTree(state).resolveInner(cursor, -1).name === "Path";
  const continues = best.label.startsWith(typed);
  if (!request || !isInPath) return best.kind === "value" ? !continues || /^[\d-]/.test(typed) : false;
  if (/\S/.test(state.sliceDoc(cursor, cursor + 1))) return false;
  // `PUT book` may name a new index beside `books`, but `GET book` can only be the start of `books`.
  if (best.kind === "index" && /^GET /i.test(state.sliceDoc(request.from, request.from + 4)))
    return !continues;
  return findEndpoint(toSource(state.doc), request, api) !== undefined;
}
