import { syntaxTree } from "@codemirror/language";
import { type Action, type Diagnostic as EditorDiagnostic, linter } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import { lintRequest } from "../../../core/assist/lint/lint.ts";
import { findDiagnostics } from "../../../core/language/check.ts";
import type { Diagnostic } from "../../../core/language/diagnostic.ts";
import { listRequests } from "../../../core/language/requests.ts";
import type { Range } from "../../../core/language/source.ts";
import { readsResponse } from "../../../core/language/variables.ts";
import { editorEnvironment, whenChanged } from "../environment.ts";
import { readWireContext, requestApi } from "../knowledge.ts";
import { toSource } from "../language.ts";
import { findReference } from "../variables.ts";
import { diagnosticSource, sourcesChanged } from "./navigation.ts";

export const LINT_DELAY_MS: number = 350;

function checkLanguage(state: EditorState, tree: Tree, ranges: readonly Range[]): EditorDiagnostic[] {
  return findDiagnostics(toSource(state.doc), tree, readWireContext(state), ranges).map((diagnostic) =>
    diagnostic.fix
      ? toEditorDiagnostic(diagnostic)
      : { ...diagnostic, actions: offerToDefine(state, diagnostic) },
  );
}

function toEditorDiagnostic(diagnostic: Diagnostic): EditorDiagnostic {
  const { fix } = diagnostic;
  if (!fix) return diagnostic;
  const apply: Action["apply"] = (view, from) => {
    // The text may have moved since it was checked; CodeMirror passes the current position of the diagnostic.
    const moved = from - diagnostic.from;
    view.dispatch({ changes: { from: fix.from + moved, to: fix.to + moved, insert: fix.insert } });
    view.focus();
  };
  return { ...diagnostic, actions: [{ name: fix.label, apply }] };
}

function offerToDefine(state: EditorState, diagnostic: Diagnostic): Action[] | undefined {
  const reference = findReference(state, diagnostic.from);
  if (reference?.from !== diagnostic.from || reference.to !== diagnostic.to) return undefined;
  const { name } = reference;
  const { variables, defineVariable } = state.facet(editorEnvironment);
  if (!defineVariable || readsResponse(name) || Object.hasOwn(variables.values.peek(), name))
    return undefined;
  return [{ name: "Define it", apply: () => defineVariable(name) }];
}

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

/** A word that is still being typed gets no warning, and neither does the method of a path that is. */
function isUnfinished(state: EditorState, { from, to }: Diagnostic): boolean {
  if (!state.field(isTyping)) return false;
  const { head } = state.selection.main;
  if (syntaxTree(state).resolveInner(from, 1).name === "Method") {
    return state.doc.lineAt(head).number === state.doc.lineAt(from).number;
  }
  return from <= head && (head < to || (head === to && state.sliceDoc(to - 1, to) !== '"'));
}

function findWarnings(state: EditorState, tree: Tree, range: Range): Diagnostic[] {
  const api = requestApi(state);
  if (!api) return [];
  const source = toSource(state.doc);
  return listRequests(tree, range.from, range.to).flatMap((request) =>
    lintRequest(source, request, api, range),
  );
}

function findVisibleDiagnostics({ state, visibleRanges }: EditorView): EditorDiagnostic[] {
  const tree = syntaxTree(state);
  const warnings = visibleRanges
    .flatMap((range, index) =>
      // A diagnostic that spans a fold has been reported with the range above it.
      findWarnings(state, tree, range).filter(({ from }) => from > (visibleRanges[index - 1]?.to ?? -1)),
    )
    .filter((diagnostic) => !isUnfinished(state, diagnostic));
  return [...checkLanguage(state, tree, visibleRanges), ...warnings.map(toEditorDiagnostic)];
}

function needsRefresh({ startState, state, transactions, viewportChanged }: ViewUpdate): boolean {
  if (transactions.some((transaction) => transaction.annotation(sourcesChanged))) return true;
  const hasStoppedTyping = startState.field(isTyping, false) === true && !state.field(isTyping);
  return hasStoppedTyping || viewportChanged || syntaxTree(state) !== syntaxTree(startState);
}

function underline(colour: string): Record<string, string> {
  return {
    backgroundImage: "none",
    textDecoration: `underline wavy ${colour}`,
    textDecorationSkipInk: "none",
    textUnderlineOffset: "3px",
  };
}

/** Underlines the visible errors of syntax and warnings from the definitions, and offers their fixes. */
export const underlines: Extension = [
  isTyping,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : focusLeft.of(null))),
  diagnosticSource.of((state, tree, range) => checkLanguage(state, tree, [range])),
  diagnosticSource.of((state, tree, range) => findWarnings(state, tree, range).map(toEditorDiagnostic)),
  linter(findVisibleDiagnostics, { delay: LINT_DELAY_MS, needsRefresh }),
  whenChanged(
    ({ variables, definitions, engine }) => [
      variables.values.value,
      definitions?.current.value,
      engine.value?.product,
    ],
    (view) => view.dispatch({ annotations: sourcesChanged.of(true) }),
  ),
  EditorView.theme({
    ".cm-lintRange-error": underline("var(--danger)"),
    ".cm-lintRange-warning": underline("var(--warning)"),
    ".cm-diagnostic": { maxWidth: "60ch", padding: "var(--space-2) var(--space-3)" },
    ".cm-diagnostic-error": { borderLeft: "3px solid var(--danger)" },
    ".cm-diagnostic-warning": { borderLeft: "3px solid var(--warning)" },
    ".cm-diagnosticAction": {
      display: "block",
      margin: "var(--space-2) 0 0",
      padding: "2px var(--space-2)",
      color: "var(--on-accent)",
      background: "var(--accent)",
      borderRadius: "var(--radius)",
    },
  }),
];
