import { foldedRanges, unfoldEffect } from "@codemirror/language";
import { type Extension, type Range, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Span, Spans } from "../../../core/json/spans.ts";

const setMatches = StateEffect.define<Spans | undefined>();

const matchesField = StateField.define<Spans | undefined>({
  create: () => undefined,
  update: (matches, { effects }) =>
    effects.reduce((latest, effect) => (effect.is(setMatches) ? effect.value : latest), matches),
});

const mark = Decoration.mark({ class: "cm-searchMatch" });
const selectedMark = Decoration.mark({ class: "cm-searchMatch cm-searchMatch-selected" });

function marksInSight({ state, visibleRanges }: EditorView): DecorationSet {
  const matches = state.field(matchesField);
  const { main } = state.selection;
  const marks: Range<Decoration>[] = [];
  for (const range of visibleRanges) {
    for (const { from, to } of matches?.within(range.from, range.to) ?? []) {
      marks.push((from === main.from && to === main.to ? selectedMark : mark).range(from, to));
    }
  }
  return RangeSet.of(marks, true);
}

export const matchMarks: Extension = [matchesField, EditorView.decorations.of(marksInSight)];

export function markMatches(view: EditorView, matches: Spans | undefined): void {
  view.dispatch({ effects: setMatches.of(matches) });
}

/** Selects a match and brings it into sight, out of any fold. */
export function reveal(view: EditorView, { from, to }: Span): void {
  const effects: StateEffect<unknown>[] = [EditorView.scrollIntoView(from, { yMargin: 60, xMargin: 100 })];
  foldedRanges(view.state).between(from, to, (start, end) => {
    if (start < to && end > from) effects.push(unfoldEffect.of({ from: start, to: end }));
  });
  view.dispatch({ selection: { anchor: from, head: to }, effects });
}
