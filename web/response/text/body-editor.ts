import { standardKeymap } from "@codemirror/commands";
import { foldedRanges, unfoldEffect } from "@codemirror/language";
import { EditorState, type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import type { Signal } from "@preact/signals";
import type { Spans } from "../../../core/json/spans.ts";
import type { Range } from "../../../core/language/source.ts";
import { codeView } from "../../editor/code-view.ts";
import type { Direction } from "./find-bar.tsx";

const setMatches = StateEffect.define<Spans | undefined>();

const matchesField = StateField.define<Spans | undefined>({
  create: () => undefined,
  update: (matches, { effects }) =>
    effects.reduce((latest, effect) => (effect.is(setMatches) ? effect.value : latest), matches),
});

const mark = Decoration.mark({ class: "cm-searchMatch" });
const selectedMark = Decoration.mark({ class: "cm-searchMatch cm-searchMatch-selected" });

function markVisibleMatches({ state, visibleRanges }: EditorView): DecorationSet {
  const matches = state.field(matchesField);
  const { main } = state.selection;
  const marks = visibleRanges
    .flatMap(({ from, to }) => [...(matches?.within(from, to) ?? [])])
    .map(({ from, to }) => (from === main.from && to === main.to ? selectedMark : mark).range(from, to));
  return Decoration.set(marks, true);
}

export function markMatches(view: EditorView, matches: Spans | undefined): void {
  view.dispatch({ effects: setMatches.of(matches) });
}

/** Selects a match and brings it into sight, out of any fold. */
export function reveal(view: EditorView, { from, to }: Range): void {
  const effects: StateEffect<unknown>[] = [EditorView.scrollIntoView(from, { yMargin: 60, xMargin: 100 })];
  foldedRanges(view.state).between(from, to, (start, end) => {
    if (start < to && end > from) effects.push(unfoldEffect.of({ from: start, to: end }));
  });
  view.dispatch({ selection: { anchor: from, head: to }, effects });
}

export const bodyEditor: Extension = [
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Body", inputmode: "none", tabindex: "0" }),
  keymap.of(standardKeymap),
  codeView,
  matchesField,
  EditorView.decorations.of(markVisibleMatches),
];

/** These keys replace those of the request editor's search panel. */
export function findKeys(findCount: Signal<number>, step: (direction: Direction) => void): Extension {
  function open(): boolean {
    findCount.value++;
    return true;
  }
  const move = (direction: Direction) => (): boolean => {
    if (findCount.peek() === 0) return open();
    step(direction);
    return true;
  };
  function close(): boolean {
    const wasOpen = findCount.peek() > 0;
    findCount.value = 0;
    return wasOpen;
  }
  return Prec.highest(
    keymap.of([
      { key: "Mod-f", run: open },
      { key: "Mod-g", run: move(1), shift: move(-1) },
      { key: "F3", run: move(1), shift: move(-1) },
      { key: "Escape", run: close },
    ]),
  );
}
