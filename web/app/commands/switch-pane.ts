import type { EditorView } from "@codemirror/view";

/** Moves the focus from the editor to the response, and from anywhere else to the editor. */
export function switchPane(editor: EditorView): void {
  const response = document.querySelector(".response-pane");
  const target =
    response?.querySelector<HTMLElement>(".cm-content") ?? response?.querySelector<HTMLElement>("button");
  if (editor.hasFocus) target?.focus({ preventScroll: true });
  else editor.focus();
}
