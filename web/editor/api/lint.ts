import { syntaxTree } from "@codemirror/language";
import { type Diagnostic, linter } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { lintRequest } from "../../../core/api/lint/lint.ts";
import type { Problem } from "../../../core/language/problem.ts";
import { requestsIn } from "../../../core/language/requests.ts";
import { diagnosticFor, LINT_DELAY_MS } from "../problems.ts";
import { whenChanged } from "../signal-watch.ts";
import { sourceOf } from "../source.ts";
import { definitions, definitionsAtHand, isOpenSearch } from "./knowledge.ts";

const knowledgeChanged = StateEffect.define<null>();
const focusLeft = StateEffect.define<null>();

/** Whether the cursor is where typing left it. */
const isTyping = StateField.define<boolean>({
  create: () => false,
  update(was, transaction) {
    if (transaction.effects.some((effect) => effect.is(focusLeft))) return false;
    if (!transaction.docChanged && !transaction.selection) return was;
    return ["input.type", "input.complete", "delete"].some((event) => transaction.isUserEvent(event));
  },
});

/** Half a word is no mistake yet, and neither is the method of half a path. */
function isUnfinished(state: EditorState, { from, to }: Problem): boolean {
  if (!state.field(isTyping)) return false;
  const { head } = state.selection.main;
  if (syntaxTree(state).resolveInner(from, 1).name === "Method") {
    return state.doc.lineAt(head).number === state.doc.lineAt(from).number;
  }
  return from <= head && (head < to || (head === to && state.sliceDoc(to - 1, to) !== '"'));
}

function warningsInSight({ state, visibleRanges }: EditorView): Diagnostic[] {
  const definitions = definitionsAtHand();
  if (!definitions) return [];
  const source = sourceOf(state.doc);
  const options = { definitions, nearMissesOnly: isOpenSearch.peek() };
  return visibleRanges
    .flatMap((range, index) =>
      requestsIn(syntaxTree(state), range.from, range.to)
        .flatMap((request) => lintRequest(source, request, { ...options, range }))
        // What spans a fold has been reported with the range above it.
        .filter(({ from }) => from > (visibleRanges[index - 1]?.to ?? -1)),
    )
    .filter((problem) => !isUnfinished(state, problem))
    .map(diagnosticFor);
}

function needsRefresh({ startState, state, transactions }: ViewUpdate): boolean {
  if (startState.field(isTyping, false) && !state.field(isTyping)) return true;
  return transactions.some(({ effects }) => effects.some((effect) => effect.is(knowledgeChanged)));
}

/** Warns about what the definitions do not allow, beside the problems of syntax and at the same moments. */
export const apiLint: Extension = [
  isTyping,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : focusLeft.of(null))),
  linter(warningsInSight, { delay: LINT_DELAY_MS, needsRefresh }),
  whenChanged([definitions, isOpenSearch], (view) => view.dispatch({ effects: knowledgeChanged.of(null) })),
];
