import type { EditorView } from "@codemirror/view";

/** In the order in which the menu and Help show them. */
export const GROUPS = ["Send", "Copy", "Edit", "Navigate", "Tabs and files", "Panels"] as const;

export interface Command {
  title: string;
  group: (typeof GROUPS)[number];
  /** In CodeMirror's notation, such as `Mod-Shift-k`. The first is the one that the menu shows. */
  keys?: readonly string[];
  /** Where the keys work: in the request editor, or anywhere on the page outside a dialog. */
  scope: "editor" | "page";
  /** False for a command that has a button of its own, or a place in another menu. */
  inMenu?: boolean;
  /** Gets the request editor. Returning false leaves the key to whatever else wants it. */
  run: (view: EditorView) => unknown;
}
