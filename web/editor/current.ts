import type { EditorView } from "@codemirror/view";
import { type Signal, signal } from "@preact/signals";

/** The page's one request editor, showing the active tab. Undefined until it is mounted. */
export const editorView: Signal<EditorView | undefined> = signal(undefined);

export function focusEditor(): void {
  editorView.peek()?.focus();
}

export function tabText(): string {
  return editorView.peek()?.state.doc.toString() ?? "";
}

/** The selected text, or "" when there is only a cursor. */
export function selectedText(): string {
  const state = editorView.peek()?.state;
  if (!state) return "";
  return state.selection.ranges
    .filter((range) => !range.empty)
    .map((range) => state.sliceDoc(range.from, range.to))
    .join("\n");
}
