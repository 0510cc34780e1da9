import { syntaxTree } from "@codemirror/language";
import { type Action, type Diagnostic as EditorDiagnostic, linter } from "@codemirror/lint";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import { findDiagnostics } from "../../core/language/check.ts";
import type { Diagnostic, Fix } from "../../core/language/diagnostic.ts";
import type { Range } from "../../core/language/source.ts";
import { readsResponse } from "../../core/language/variables.ts";
import { defineVariable } from "../features/variables/open.tsx";
import { activeVariables } from "../state/variables.ts";
import { diagnosticSource, sourcesChanged } from "./diagnostic-navigation.ts";
import { toSource } from "./language.ts";
import { whenChanged } from "./signal-watch.ts";
import { referenceAt } from "./variable-reference.ts";
import { wireContext } from "./wire-context.ts";

export const LINT_DELAY_MS: number = 350;

function findEditorDiagnostics(state: EditorState, tree: Tree, ranges: readonly Range[]): EditorDiagnostic[] {
  const diagnostics = findDiagnostics(toSource(state.doc), tree, wireContext(), ranges);
  return diagnostics.map((diagnostic) =>
    diagnostic.fix ? diagnosticFor(diagnostic) : { ...diagnostic, actions: offerToDefine(state, diagnostic) },
  );
}

export function diagnosticFor(diagnostic: Diagnostic): EditorDiagnostic {
  return { ...diagnostic, actions: diagnostic.fix && [actionFor(diagnostic, diagnostic.fix)] };
}

function actionFor(diagnostic: Diagnostic, fix: Fix): Action {
  return {
    name: fix.label,
    apply(view, from) {
      // The text may have moved since it was checked; CodeMirror tracks where the diagnostic is now.
      const moved = from - diagnostic.from;
      view.dispatch({ changes: { from: fix.from + moved, to: fix.to + moved, insert: fix.insert } });
      view.focus();
    },
  };
}

function offerToDefine(state: EditorState, diagnostic: Diagnostic): Action[] | undefined {
  const reference = referenceAt(state, diagnostic.from);
  if (reference?.from !== diagnostic.from || reference.to !== diagnostic.to) return undefined;
  const { name } = reference;
  if (readsResponse(name) || Object.hasOwn(activeVariables.peek(), name)) return undefined;
  return [{ name: "Define it", apply: () => defineVariable(name) }];
}

const followVariables = whenChanged([activeVariables], (view) =>
  view.dispatch({ annotations: sourcesChanged.of(true) }),
);

function needsRefresh(update: ViewUpdate): boolean {
  if (update.transactions.some((transaction) => transaction.annotation(sourcesChanged))) return true;
  return update.viewportChanged || syntaxTree(update.state) !== syntaxTree(update.startState);
}

function underline(colour: string): Record<string, string> {
  return {
    backgroundImage: "none",
    textDecoration: `underline wavy ${colour}`,
    textDecorationSkipInk: "none",
    textUnderlineOffset: "3px",
  };
}

/** Underlines the errors and warnings in sight, and offers their fixes. */
export const problemMarks: Extension = [
  diagnosticSource.of((state, tree, range) => findEditorDiagnostics(state, tree, [range])),
  linter(({ state, visibleRanges }) => findEditorDiagnostics(state, syntaxTree(state), visibleRanges), {
    delay: LINT_DELAY_MS,
    needsRefresh,
  }),
  followVariables,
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
