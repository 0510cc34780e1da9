import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/**
 * How much the user wants suggestions at the cursor: not at all, as much as anyone who is typing, because an
 * insertion left a choice to make, or enough to have asked for the list or moved in it.
 */
export type Wish = "none" | "typed" | "invited" | "chosen";

const setWish = StateEffect.define<Wish>();

const wish = StateField.define<Wish>({
  create: () => "none",
  update(before, transaction) {
    const set = transaction.effects.find((effect) => effect.is(setWish));
    if (set) return set.value;
    if (transaction.isUserEvent("input.type")) {
      return transaction.docChanged || before === "none" ? "typed" : before;
    }
    if (transaction.isUserEvent("delete.backward")) return before === "none" ? "none" : "typed";
    return transaction.selection ? "none" : before;
  },
});

export const suggestionWish: Extension = [
  wish,
  EditorView.focusChangeEffect.of((_state, hasFocus) => (hasFocus ? null : setWish.of("none"))),
];

export function wishOf(state: EditorState): Wish {
  return state.field(wish);
}

export function wishFor(view: EditorView, value: Wish): void {
  if (wishOf(view.state) !== value) view.dispatch({ effects: setWish.of(value) });
}

/** Opens the list, if there is anything to list, without claiming Enter. */
export function invite(view: EditorView): void {
  view.dispatch({ effects: setWish.of("invited"), userEvent: "input.type" });
}
