import { IS_APPLE } from "../../ui/modifier-key.ts";

export interface KeyGroup {
  name: string;
  /** Keys are in CodeMirror's notation. A space separates keys that are pressed one after the other. */
  rows: readonly { title: string; keys?: readonly string[] }[];
}

/** Keys that belong to a control and not to a command. The setting for shortcuts leaves them on. */
export const STANDING_KEYS: readonly KeyGroup[] = [
  {
    name: "In the editor, always on",
    rows: [
      { title: "Leave the editor", keys: ["Escape Tab"] },
      { title: "Indent, outdent", keys: ["Tab", "Shift-Tab"] },
      { title: "Undo, redo", keys: ["Mod-z", IS_APPLE ? "Mod-Shift-z" : "Mod-y"] },
      { title: "Move the line", keys: ["Alt-ArrowUp", "Alt-ArrowDown"] },
      { title: "Duplicate the line", keys: ["Shift-Alt-ArrowUp", "Shift-Alt-ArrowDown"] },
      { title: "Delete the line", keys: ["Mod-Shift-k"] },
      { title: "Fold, unfold", keys: IS_APPLE ? ["Mod-Alt-[", "Mod-Alt-]"] : ["Mod-Shift-[", "Mod-Shift-]"] },
      { title: "Next, previous match", keys: ["F3", "Shift-F3"] },
      { title: "Next, previous diagnostic", keys: ["F8", "Shift-F8"] },
      { title: "Take the quick fix", keys: ["Alt-Enter"] },
      { title: "List the diagnostics", keys: ["Mod-Shift-m"] },
    ],
  },
  {
    name: "In suggestions",
    rows: [
      { title: "Choose", keys: ["ArrowUp", "ArrowDown"] },
      { title: "Insert", keys: ["Enter"] },
      { title: "Insert, and go to the next blank", keys: ["Tab"] },
      { title: "Next, previous blank", keys: ["Tab", "Shift-Tab"] },
    ],
  },
  {
    name: "On a tab",
    rows: [
      { title: "Switch", keys: ["ArrowLeft", "ArrowRight", "Home", "End"] },
      { title: "Move", keys: ["Shift-ArrowLeft", "Shift-ArrowRight"] },
      { title: "Close", keys: ["Delete"] },
    ],
  },
  {
    name: "In History",
    rows: [
      { title: "Choose", keys: ["ArrowUp", "ArrowDown"] },
      { title: "Insert", keys: ["Enter"] },
      { title: "Insert and run", keys: ["Mod-Enter"] },
    ],
  },
  { name: "In Variables", rows: [{ title: "New line in a value", keys: ["Shift-Enter"] }] },
  {
    name: "On the divider",
    rows: [
      { title: "Move", keys: ["ArrowLeft", "ArrowRight", "Home", "End"] },
      { title: "Centre", keys: ["Enter"] },
    ],
  },
];
