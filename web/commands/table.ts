import { sendChosen } from "../editor/send.ts";
import type { Command } from "./command.ts";
import { switchPane } from "./pane-focus.ts";

/**
 * Every command. The key bindings, the editor's menu and Help are derived from these rows.
 * `Mod-/` is reserved for opening the documentation.
 */
export const commands: readonly Command[] = [
  { title: "Send", group: "Send", keys: ["Mod-Enter", "Ctrl-Enter"], scope: "editor", run: sendChosen },

  // Copy

  // Edit

  // Navigate

  // Tabs and files

  // Panels
  {
    title: "Switch between editor and response",
    group: "Panels",
    keys: ["F6"],
    scope: "page",
    run: switchPane,
  },
];
