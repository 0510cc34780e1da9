// CodeMirror knows only the diagnostics that are underlined, which are the visible ones. These commands check the
// rest of the text when they are asked to, so typing never pays for it.

import { ensureSyntaxTree, foldedRanges, unfoldEffect } from "@codemirror/language";
import type { Diagnostic } from "@codemirror/lint";
import {
  Annotation,
  type AnnotationType,
  type EditorState,
  type Extension,
  Facet,
  Prec,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { type Command, EditorView, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import type { Range } from "../../../core/language/source.ts";
import { timeSlices } from "../../api/time-slices.ts";
import { listKeyNames } from "../../ui/platform.ts";
import { editorEnvironment } from "../environment.ts";
import { createText } from "../knowledge.ts";
import { parseWholeTree } from "../language.ts";

/** Gives at least the diagnostics that start in the range. */
export type DiagnosticSource = (state: EditorState, tree: Tree, range: Range) => Diagnostic[];

export const diagnosticSource: Facet<DiagnosticSource> = Facet.define<DiagnosticSource>();

/** Marks a transaction after which the same text may have other diagnostics. */
export const sourcesChanged: AnnotationType<true> = Annotation.define<true>();

/** The text is checked this many characters at a time. */
const PART_LENGTH = 20_000;
/** A source may stop at 100 diagnostics for a request, so a part with this many is checked again in halves. */
const CROWDED = 90;
/** The text is parsed this long at a time. */
const PARSE_MS = 8;

const FIX_KEY = "Alt-Enter";
export const FIX_KEY_NAME: string = listKeyNames(FIX_KEY).join("+");

function compare(one: Range, other: Range): number {
  return one.from - other.from || one.to - other.to;
}

function* checkPart(
  state: EditorState,
  tree: Tree,
  part: Range,
  isBackward: boolean,
): Generator<Diagnostic[]> {
  const { from, to } = part;
  const range = { from, to: Math.min(to, state.doc.length) };
  const found = state
    .facet(diagnosticSource)
    .flatMap((source) => source(state, tree, range))
    .filter((diagnostic) => from <= diagnostic.from && diagnostic.from < to);
  if (found.length < CROWDED || to - from < 2) {
    yield isBackward ? found.sort(compare).reverse() : found.sort(compare);
    return;
  }
  const middle = Math.floor((from + to) / 2);
  const halves = [
    { from, to: middle },
    { from: middle, to },
  ];
  for (const half of isBackward ? halves.reverse() : halves) yield* checkPart(state, tree, half, isBackward);
}

/**
 * The diagnostics that start at a position or beyond it, nearest first, one part of the text at a time. The page
 * takes input between the parts, and the search ends early once `isWanted` returns false.
 */
export async function* checkFrom(
  state: EditorState,
  start: number,
  isBackward = false,
  isWanted: () => boolean = () => true,
): AsyncGenerator<Diagnostic[]> {
  const { length } = state.doc;
  const pause = timeSlices();
  const step = isBackward ? -PART_LENGTH : PART_LENGTH;
  for (let position = start; position >= 0 && position <= length; ) {
    await pause();
    if (!isWanted()) return;
    const tree = ensureSyntaxTree(state, length, PARSE_MS);
    if (!tree) continue;
    const from = isBackward ? position + step + 1 : position;
    yield* checkPart(state, tree, { from: Math.max(0, from), to: from + PART_LENGTH }, isBackward);
    position += step;
  }
}

/** The next diagnostic after the selection, or the previous one. The search goes on from the other end. */
export async function findNextDiagnostic(
  state: EditorState,
  isBackward: boolean,
  isWanted?: () => boolean,
): Promise<Diagnostic | undefined> {
  const { main } = state.selection;
  const direction = isBackward ? -1 : 1;
  for await (const part of checkFrom(state, main.from, isBackward, isWanted)) {
    const next = part.find((diagnostic) => direction * compare(diagnostic, main) > 0);
    if (next) return next;
  }
  const otherEnd = isBackward ? state.doc.length : 0;
  for await (const [first] of checkFrom(state, otherEnd, isBackward, isWanted)) {
    if (first) return first;
  }
  return undefined;
}

/** The diagnostics of exactly this range, or else those that it lies in. */
function findDiagnosticsAt(state: EditorState, range: Range): Diagnostic[] {
  const tree = parseWholeTree(state);
  const { from, to } = range;
  const around = state
    .facet(diagnosticSource)
    .flatMap((source) => source(state, tree, { from, to: from }))
    .filter((diagnostic) => diagnostic.from <= from && to <= diagnostic.to);
  const exact = around.filter((diagnostic) => compare(diagnostic, range) === 0);
  return exact.length > 0 ? exact : around;
}

/** Takes the first quick fix that is offered at the selection. */
export function applyQuickFix(view: EditorView): boolean {
  const diagnostic = findDiagnosticsAt(view.state, view.state.selection.main).find(
    ({ actions }) => actions?.length,
  );
  diagnostic?.actions?.[0]?.apply(view, diagnostic.from, diagnostic.to);
  return diagnostic !== undefined;
}

const setTooltip = StateEffect.define<Tooltip | null>();

const tooltip = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { effects, docChanged, selection }) {
    const set = effects.find((effect) => effect.is(setTooltip));
    if (set) return set.value;
    return docChanged || selection ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

function drawTooltip(view: EditorView, diagnostics: Diagnostic[]): HTMLElement {
  const list = createText("ul", "cm-tooltip-lint");
  const fixable = diagnostics.find(({ actions }) => actions?.length);
  for (const diagnostic of diagnostics) {
    const { severity, message, actions } = diagnostic;
    const item = list.appendChild(createText("li", `cm-diagnostic cm-diagnostic-${severity}`, message));
    if (diagnostic !== fixable) continue;
    const label = `${actions?.[0]?.name} (${FIX_KEY_NAME})`;
    const button = item.appendChild(createText("button", "cm-diagnosticAction", label));
    // The editor keeps the focus, since losing it would close the tooltip before the click.
    button.addEventListener("mousedown", (event) => event.preventDefault());
    button.addEventListener("click", () => applyQuickFix(view));
  }
  return list;
}

/** Selects the range of a diagnostic, opens the folds around it, and shows its message and its fix. */
export function showDiagnostic(view: EditorView, { from, to }: Range): void {
  const diagnostics = findDiagnosticsAt(view.state, { from, to });
  const fix = diagnostics.flatMap(({ actions = [] }) => actions)[0];
  const spoken = [...diagnostics.map(({ message }) => message), fix ? `${FIX_KEY_NAME}: ${fix.name}` : ""];
  const create = (): { dom: HTMLElement } => ({ dom: drawTooltip(view, diagnostics) });
  const effects: StateEffect<unknown>[] = [
    setTooltip.of(diagnostics.length > 0 ? { pos: from, create } : null),
    EditorView.announce.of(spoken.join(" ")),
    EditorView.scrollIntoView(from, { yMargin: 80 }),
  ];
  foldedRanges(view.state).between(from, to, (start, end) => {
    if (start < to) effects.push(unfoldEffect.of({ from: start, to: end }));
  });
  view.dispatch({ selection: { anchor: from, head: to }, effects, userEvent: "select" });
}

/** The search is dropped if the user edits the text or moves the cursor before it ends. */
function goToDiagnostic(isBackward: boolean): Command {
  return (view) => {
    const { state } = view;
    const { notify } = state.facet(editorEnvironment);
    const isWanted = (): boolean => view.state.doc === state.doc && view.state.selection.eq(state.selection);
    void findNextDiagnostic(state, isBackward, isWanted).then((next) => {
      if (!isWanted()) return;
      if (next) showDiagnostic(view, next);
      else notify({ kind: "info", message: "This tab has no errors or warnings." });
    });
    return true;
  };
}

/** Returns false, so that Escape keeps its other meanings. */
function closeTooltip(view: EditorView): boolean {
  if (view.state.field(tooltip)) view.dispatch({ effects: setTooltip.of(null) });
  return false;
}

export const diagnosticNavigation: Extension = [
  tooltip,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : setTooltip.of(null))),
  Prec.high(
    keymap.of([
      { key: "F8", run: goToDiagnostic(false), shift: goToDiagnostic(true) },
      { key: FIX_KEY, run: applyQuickFix },
      { key: "Escape", run: closeTooltip },
    ]),
  ),
];
