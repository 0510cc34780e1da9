import {
  type EditorState,
  type Extension,
  StateEffect,
  type StateEffectType,
  StateField,
} from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Range } from "../../../core/language/source.ts";

/**
 * Why suggestions are wanted at the cursor. "continued" follows an insertion that left a choice to make, and
 * "chosen" means that the user asked for the list or moved in it.
 */
export type Trigger = "none" | "typed" | "continued" | "chosen";

const triggerEffect = StateEffect.define<Trigger>();

const triggerField = StateField.define<Trigger>({
  create: () => "none",
  update(before, transaction) {
    const set = transaction.effects.find((effect) => effect.is(triggerEffect));
    if (set) return set.value;
    if (transaction.isUserEvent("input.type")) {
      return transaction.docChanged || before === "none" ? "typed" : before;
    }
    if (transaction.isUserEvent("delete.backward")) return before === "none" ? "none" : "typed";
    return transaction.selection ? "none" : before;
  },
});

export const triggerState: Extension = [
  triggerField,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : triggerEffect.of("none"))),
];

export function readTrigger(state: EditorState): Trigger {
  return state.field(triggerField);
}

export function setTrigger(view: EditorView, value: Trigger): void {
  if (readTrigger(view.state) !== value) view.dispatch({ effects: triggerEffect.of(value) });
}

/** Opens the list again after an insertion. Enter can still start a new line. */
export function continueCompletion(view: EditorView): void {
  view.dispatch({ effects: triggerEffect.of("continued"), userEvent: "input.type" });
}

// CodeMirror's own snippets forget their stops when a suggestion is accepted at one, which is the usual case here.

/** Adds stops, in the positions of the new text, to those of the template around them. */
export const addStops: StateEffectType<Range[]> = StateEffect.define<Range[]>();
export const clearStops: StateEffectType<null> = StateEffect.define<null>();

const mark = Decoration.mark({ class: "cm-tab-stop" });

/** The stops, in order. They last while the cursor is between the start of the first and the end of the last. */
const stops = StateField.define<readonly Range[]>({
  create: () => [],
  update(before, transaction) {
    const { changes, effects, newSelection } = transaction;
    if (transaction.isUserEvent("undo") || effects.some((effect) => effect.is(clearStops))) return [];
    const added = effects.flatMap((effect) => (effect.is(addStops) ? effect.value : []));
    if (before.length + added.length === 0) return before;
    const all = before
      .filter(({ from, to }) => changes.touchesRange(from, to) !== "cover")
      .map(({ from, to }) => ({ from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) }))
      .filter(({ from, to }) => !added.some((inner) => from <= inner.from && inner.to <= to))
      .concat(added)
      .sort((one, other) => one.from - other.from);
    const cursor = newSelection.main.from;
    const isAmong = all.some(({ from }) => from <= cursor) && all.some(({ to }) => to >= cursor);
    return isAmong && all.length > 1 ? all : [];
  },
  provide: (field) =>
    EditorView.decorations.from(field, (ranges) =>
      Decoration.set(
        ranges.filter(({ from, to }) => from < to).map(({ from, to }) => mark.range(from, to)),
        true,
      ),
    ),
});

export function findNextStop(state: EditorState): Range | undefined {
  return state.field(stops).find(({ from }) => from > state.selection.main.from);
}

export function findPreviousStop(state: EditorState): Range | undefined {
  return state.field(stops).findLast(({ to }) => to < state.selection.main.from);
}

/** Marks the blanks of an inserted template. */
export const tabStops: Extension = [
  stops,
  EditorView.theme({ ".cm-tab-stop": { borderRadius: "2px", outline: "1px solid var(--border-strong)" } }),
];
