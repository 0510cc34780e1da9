import { syntaxTree } from "@codemirror/language";
import { type Diagnostic as EditorDiagnostic, linter } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import { lintRequest } from "../../../core/assist/lint/lint.ts";
import type { Diagnostic } from "../../../core/language/diagnostic.ts";
import { listRequests } from "../../../core/language/requests.ts";
import type { Range } from "../../../core/language/source.ts";
import { diagnosticSource, sourcesChanged } from "../diagnostic-navigation.ts";
import { diagnosticFor, LINT_DELAY_MS } from "../diagnostics.ts";
import { toSource } from "../language.ts";
import { whenChanged } from "../signal-watch.ts";
import { definitions, definitionsAtHand, isOpenSearch } from "./knowledge.ts";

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
function isUnfinished(state: EditorState, { from, to }: Diagnostic): boolean {
  if (!state.field(isTyping)) return false;
  const { head } = state.selection.main;
  if (syntaxTree(state).resolveInner(from, 1).name === "Method") {
    return state.doc.lineAt(head).number === state.doc.lineAt(from).number;
  }
  return from <= head && (head < to || (head === to && state.sliceDoc(to - 1, to) !== '"'));
}

function findWarnings(state: EditorState, tree: Tree, range: Range): Diagnostic[] {
  const definitions = definitionsAtHand();
  if (!definitions) return [];
  const source = toSource(state.doc);
  const options = { definitions, nearMissesOnly: isOpenSearch.peek(), range };
  return listRequests(tree, range.from, range.to).flatMap((request) => lintRequest(source, request, options));
}

function warningsInSight({ state, visibleRanges }: EditorView): EditorDiagnostic[] {
  return visibleRanges
    .flatMap((range, index) =>
      findWarnings(state, syntaxTree(state), range)
        // What spans a fold has been reported with the range above it.
        .filter(({ from }) => from > (visibleRanges[index - 1]?.to ?? -1)),
    )
    .filter((diagnostic) => !isUnfinished(state, diagnostic))
    .map(diagnosticFor);
}

function needsRefresh({ startState, state }: ViewUpdate): boolean {
  return startState.field(isTyping, false) === true && !state.field(isTyping);
}

/** Warns about what the definitions do not allow, beside the diagnostics of syntax and at the same moments. */
export const apiLint: Extension = [
  isTyping,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : focusLeft.of(null))),
  diagnosticSource.of((state, tree, range) => findWarnings(state, tree, range).map(diagnosticFor)),
  linter(warningsInSight, { delay: LINT_DELAY_MS, needsRefresh }),
  whenChanged([definitions, isOpenSearch], (view) => view.dispatch({ annotations: sourcesChanged.of(true) })),
];
