import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { effect, type ReadonlySignal } from "@preact/signals";

/** Calls `react` after any of the signals changes, at a moment when it may dispatch. */
export function whenChanged(
  signals: ReadonlySignal<unknown>[],
  react: (view: EditorView) => void,
): Extension {
  return ViewPlugin.define((view) => {
    let isWatching = false;
    const stop = effect(() => {
      for (const watched of signals) watched.value;
      // The change may come in the middle of an update of the editor, which allows no other.
      if (isWatching) queueMicrotask(() => react(view));
    });
    isWatching = true;
    return { destroy: stop };
  });
}
