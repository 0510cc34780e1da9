import type { EditorView } from "@codemirror/view";
import { type Signal, signal } from "@preact/signals";

/** How the rest of a page reaches its request editor. */
export interface EditorHandle {
  /** Undefined until the editor is mounted. */
  view: Signal<EditorView | undefined>;
  focus: () => void;
  text: () => string;
  /** The selected text, or "" when there is only a cursor. */
  selectedText: () => string;
}

export function createEditorHandle(): EditorHandle {
  const view = signal<EditorView | undefined>(undefined);

  function selectedText(): string {
    const state = view.peek()?.state;
    if (!state) return "";
    return state.selection.ranges
      .filter((range) => !range.empty)
      .map((range) => state.sliceDoc(range.from, range.to))
      .join("\n");
  }

  return {
    view,
    focus: () => view.peek()?.focus(),
    text: () => view.peek()?.state.doc.toString() ?? "",
    selectedText,
  };
}
