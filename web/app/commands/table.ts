import { unfoldAll } from "@codemirror/language";
import { showSuggestions } from "../../editor/completion-loader.ts";
import { foldRequests } from "../../editor/fold-requests.ts";
import { autoIndent, showDocumentation } from "../../editor/guidance-loader.ts";
import { toggleComment } from "../../editor/line-commands.ts";
import { toNextEdge, toPreviousEdge } from "../../editor/request-edges.ts";
import { askForLine, openSearch } from "../../editor/search.ts";
import { copyAs } from "../../features/convert/copy-as.ts";
import { showOutline } from "../../features/outline/open.ts";
import { cancelSending } from "../../run/results.ts";
import { sendChosen } from "../../run/send.ts";
import type { Command } from "./command.ts";
import { switchPane } from "./switch-pane.ts";
import { tabCommands } from "./tab-commands.ts";

/** Every command. The key bindings, the editor's menu and Help are derived from these rows. */
export const commands: readonly Command[] = [
  { title: "Send", group: "Send", keys: ["Mod-Enter", "Ctrl-Enter"], scope: "editor", run: sendChosen },
  { title: "Cancel sending", group: "Send", keys: ["Mod-."], scope: "page", run: cancelSending },

  // Copy
  { title: "Copy as curl", group: "Copy", scope: "editor", run: copyAs("curl") },
  { title: "Copy as Python", group: "Copy", scope: "editor", run: copyAs("Python") },
  { title: "Copy as JavaScript", group: "Copy", scope: "editor", run: copyAs("JavaScript") },

  // Edit
  { title: "Auto-indent", group: "Edit", keys: ["Mod-i"], scope: "editor", run: autoIndent },
  { title: "Toggle comment", group: "Edit", keys: ["Mod-;"], scope: "editor", run: toggleComment },
  { title: "Find and replace", group: "Edit", keys: ["Mod-f"], scope: "editor", run: openSearch },
  { title: "Fold all", group: "Edit", keys: ["Ctrl-Alt-["], scope: "editor", run: foldRequests },
  { title: "Unfold all", group: "Edit", keys: ["Ctrl-Alt-]"], scope: "editor", run: unfoldAll },
  { title: "Show suggestions", group: "Edit", keys: ["Ctrl-Space"], scope: "editor", run: showSuggestions },

  // Navigate
  {
    title: "Open documentation",
    group: "Navigate",
    keys: ["Mod-/"],
    scope: "editor",
    run: showDocumentation,
  },
  { title: "Outline", group: "Navigate", keys: ["Mod-Shift-o"], scope: "page", run: showOutline },
  { title: "Go to line", group: "Navigate", keys: ["Mod-l"], scope: "editor", run: askForLine },
  {
    title: "Previous request edge",
    group: "Navigate",
    keys: ["Mod-ArrowUp"],
    scope: "editor",
    run: toPreviousEdge,
  },
  {
    title: "Next request edge",
    group: "Navigate",
    keys: ["Mod-ArrowDown"],
    scope: "editor",
    run: toNextEdge,
  },

  ...tabCommands,

  // Panels
  {
    title: "Switch between editor and response",
    group: "Panels",
    keys: ["F6"],
    scope: "page",
    run: switchPane,
  },
];
