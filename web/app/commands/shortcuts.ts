import { type Extension, Prec } from "@codemirror/state";
import { type KeyBinding, keymap, runScopeHandlers, ViewPlugin } from "@codemirror/view";
import { page as thePage } from "../../state/page.ts";
import type { Page } from "../page.ts";
import type { Command } from "./command.ts";
import { commands as table } from "./table.ts";

function toBindings(
  { keys = [], scope, run }: Command,
  { shortcutsEnabled }: Page["settings"],
): KeyBinding[] {
  return keys.map((key) => ({
    key,
    scope: scope === "page" ? "editor page" : "editor",
    run: (view) => shortcutsEnabled.peek() && run(view) !== false,
  }));
}

const pageKeys = ViewPlugin.define((view) => {
  function handle(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.target === view.contentDOM) return;
    if (document.querySelector(":modal")) return;
    if (runScopeHandlers(view, event, "page")) event.preventDefault();
  }
  document.addEventListener("keydown", handle);
  return { destroy: () => document.removeEventListener("keydown", handle) };
});

/** The keys of every command, for the request editor. */
export function shortcuts(
  { commands, settings }: Pick<Page, "commands" | "settings"> = {
    commands: table,
    settings: thePage.settings,
  },
): Extension {
  return [Prec.high(keymap.of(commands.flatMap((command) => toBindings(command, settings)))), pageKeys];
}
