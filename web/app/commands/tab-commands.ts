import { exportTab } from "../../features/files/export.ts";
import { pickFiles } from "../../features/files/file-input.tsx";
import { closeWithUndo, renamedId } from "../../features/tabs/tab-actions.ts";
import { activateTab, activeTab, openTab, reopenTab, type Tab, tabs } from "../../state/tabs.ts";
import type { Command } from "./command.ts";

function command(title: string, key: string, run: (tab: Tab) => unknown): Command {
  return {
    title,
    group: "Tabs and files",
    keys: [key],
    scope: "page",
    inMenu: false,
    run: () => activeTab.value && run(activeTab.value),
  };
}

function showNeighbour(tab: Tab, step: number): void {
  const all = tabs.peek();
  activateTab(all.at((all.indexOf(tab) + step) % all.length)?.id ?? tab.id);
}

/** Browsers keep Mod-t, Mod-w and Ctrl-Tab for their own tabs, and Option with a letter types on a Mac. */
export const tabCommands: readonly Command[] = [
  command("New tab", "Ctrl-Alt-n", () => openTab({ text: "" })),
  command("Next tab", "Alt-PageDown", (tab) => showNeighbour(tab, 1)),
  command("Previous tab", "Alt-PageUp", (tab) => showNeighbour(tab, -1)),
  command("Rename tab", "F2", ({ id }) => {
    renamedId.value = id;
  }),
  command("Close tab", "Ctrl-Alt-w", closeWithUndo),
  command("Reopen closed tab", "Ctrl-Alt-r", () => reopenTab()),
  command("Import files", "Mod-o", pickFiles),
  command("Export tab", "Mod-s", exportTab),
];
