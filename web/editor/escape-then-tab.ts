import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

const HOUR_MS = 3_600_000;

function letTabLeave({ key }: KeyboardEvent, view: EditorView): void {
  if (key === "Escape") view.setTabFocusMode(HOUR_MS);
}

function letTabIndent(_event: Event, view: EditorView): void {
  view.setTabFocusMode(false);
}

/**
 * Escape, then Tab, leaves the editor. CodeMirror's own version allows two seconds between the keys,
 * and misses an Escape that also collapsed a selection or closed a list.
 */
export const escapeThenTab: Extension = EditorView.domEventObservers({
  keydown: letTabLeave,
  keyup: letTabLeave,
  blur: letTabIndent,
  mousedown: letTabIndent,
});
