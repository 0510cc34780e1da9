import { standardKeymap } from "@codemirror/commands";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Signal } from "@preact/signals";
import { codeView } from "../../editor/code-view.ts";
import type { Direction } from "./find-bar.tsx";
import { matchMarks } from "./match-marks.ts";

export const bodyEditor: Extension = [
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Body", inputmode: "none", tabindex: "0" }),
  keymap.of(standardKeymap),
  codeView,
  matchMarks,
];

/** These take the place of the request editor's search panel. */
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
