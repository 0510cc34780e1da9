import { unfoldAll } from "@codemirror/language";
import { type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap, runScopeHandlers, ViewPlugin } from "@codemirror/view";
import { Menu as MenuIcon } from "lucide-preact";
import type { VNode } from "preact";
import { toggleComment } from "../editor/line-commands.ts";
import {
  askForLine,
  autoIndent,
  openSearch,
  showDocumentation,
  showSuggestions,
} from "../editor/on-demand.ts";
import { foldRequests, toNextEdge, toPreviousEdge } from "../editor/requests.ts";
import { exportTab } from "../features/files/export.ts";
import { pickFiles } from "../features/files/file-input.tsx";
import { Menu, type MenuItem } from "../ui/menu.tsx";
import { listKeyNames } from "../ui/platform.ts";
import { copyAs } from "./connection.tsx";
import type { Page } from "./page.ts";
import { showPanel } from "./panels.tsx";

export interface Command {
  title: string;
  group: string;
  /** The keys in CodeMirror's notation, such as `Mod-Shift-k`. The menu shows the first. */
  keys?: readonly string[];
  /** The keys work anywhere on the page outside a dialog. Without this they work in the request editor only. */
  isGlobal?: boolean;
  /** Gets the request editor. Returning false leaves the key to whatever else wants it. */
  run: (view: EditorView) => unknown;
}

/** Every command, by group. The key bindings, the menu and Help are derived from these rows. */
export function createCommands(page: Page): Command[] {
  const { tabs, sending } = page;
  function closeTab(): void {
    if (tabs.active.value) tabs.closeWithUndo(tabs.active.value);
  }

  const table: Record<string, Omit<Command, "group">[]> = {
    Send: [
      { title: "Send", keys: ["Mod-Enter", "Ctrl-Enter"], run: (view) => sending.send(view) },
      { title: "Cancel sending", keys: ["Mod-."], isGlobal: true, run: () => sending.cancel() },
    ],
    Copy: [
      { title: "Copy as curl", run: copyAs(page, "curl") },
      { title: "Copy as Python", run: copyAs(page, "Python") },
      { title: "Copy as JavaScript", run: copyAs(page, "JavaScript") },
    ],
    Edit: [
      { title: "Auto-indent", keys: ["Mod-i"], run: autoIndent },
      { title: "Toggle comment", keys: ["Mod-;"], run: toggleComment },
      { title: "Find and replace", keys: ["Mod-f"], run: openSearch },
      { title: "Fold all", keys: ["Ctrl-Alt-["], run: foldRequests },
      { title: "Unfold all", keys: ["Ctrl-Alt-]"], run: unfoldAll },
      { title: "Show suggestions", keys: ["Ctrl-Space"], run: showSuggestions },
    ],
    Navigate: [
      { title: "Open documentation", keys: ["Mod-/"], run: showDocumentation },
      { title: "Outline", keys: ["Mod-Shift-o"], isGlobal: true, run: () => showPanel(page, "outline") },
      { title: "Go to line", keys: ["Mod-l"], run: askForLine },
      { title: "Previous request edge", keys: ["Mod-ArrowUp"], run: toPreviousEdge },
      { title: "Next request edge", keys: ["Mod-ArrowDown"], run: toNextEdge },
    ],
    // Browsers keep Mod-t, Mod-w and Ctrl-Tab for their own tabs, and on a Mac, Option with a letter types a character.
    "Tabs and files": [
      { title: "New tab", keys: ["Ctrl-Alt-n"], isGlobal: true, run: () => tabs.open({ text: "" }) },
      { title: "Next tab", keys: ["Alt-PageDown"], isGlobal: true, run: () => tabs.activateNeighbour(1) },
      { title: "Previous tab", keys: ["Alt-PageUp"], isGlobal: true, run: () => tabs.activateNeighbour(-1) },
      { title: "Rename tab", keys: ["F2"], isGlobal: true, run: tabs.startRenaming },
      { title: "Close tab", keys: ["Ctrl-Alt-w"], isGlobal: true, run: closeTab },
      { title: "Reopen closed tab", keys: ["Ctrl-Alt-r"], isGlobal: true, run: () => tabs.reopen() },
      { title: "Import files", keys: ["Mod-o"], isGlobal: true, run: pickFiles },
      { title: "Export tab", keys: ["Mod-s"], isGlobal: true, run: () => exportTab(tabs) },
    ],
    Panels: [{ title: "Switch between editor and response", keys: ["F6"], isGlobal: true, run: switchPane }],
  };
  return Object.entries(table).flatMap(([group, rows]) => rows.map((row) => ({ ...row, group })));
}

/** Moves the focus from the editor to the response, and from anywhere else to the editor. */
function switchPane(editor: EditorView): void {
  const find = (selector: string): HTMLElement | null => document.querySelector(`.response-pane ${selector}`);
  // A form that waits for the user comes first, and may have to be scrolled into view.
  const field = find(".sign-in input");
  const target = field ?? find(".cm-content") ?? find("button");
  if (editor.hasFocus) target?.focus({ preventScroll: !field });
  else editor.focus();
}

/** Binds the keys of every command. It is an extension of the request editor. */
export function shortcuts({ commands, settings }: Pick<Page, "commands" | "settings">): Extension {
  const bindings = commands.flatMap(({ keys = [], isGlobal, run }) =>
    keys.map((key) => ({
      key,
      scope: isGlobal ? "editor page" : "editor",
      run: (view: EditorView) => settings.shortcutsEnabled.peek() && run(view) !== false,
    })),
  );
  return [Prec.high(keymap.of(bindings)), globalKeys];
}

const globalKeys = ViewPlugin.define((view) => {
  function handle(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.target === view.contentDOM) return;
    if (document.querySelector(":modal")) return;
    if (runScopeHandlers(view, event, "page")) event.preventDefault();
  }
  document.addEventListener("keydown", handle);
  return { destroy: () => document.removeEventListener("keydown", handle) };
});

/** Lists every command except those for tabs and files, which the tab strip offers. */
export function CommandMenu({ page: { commands, settings, editor } }: { page: Page }): VNode {
  function toItem({ title, group, keys: [key] = [], run }: Command): MenuItem {
    return {
      label: title,
      group,
      hint: key && settings.shortcutsEnabled.value ? listKeyNames(key).join("+") : undefined,
      run() {
        const view = editor.view.peek();
        if (!view) return;
        // Focus the editor first, so that a dialog which the command opens returns the focus to it.
        view.focus();
        run(view);
      },
    };
  }

  const listed = commands.filter(({ group }) => group !== "Tabs and files");
  return <Menu label="Commands" icon={MenuIcon} items={listed.map(toItem)} />;
}
