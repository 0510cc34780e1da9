import { batch } from "@preact/signals";
import type { Workspace, WorkspaceTab } from "../../../core/sharing/workspace.ts";
import { matchTabs } from "../../../core/sharing/workspace.ts";
import { countNoun } from "../../../core/text/wording.ts";
import { ENTRIES_KEPT, exportHistory, type HistoryEntry, importHistory } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { offerPreference } from "../../state/preferences.ts";
import { journalAndSave } from "../../state/storage/sync.ts";
import { activateTab, addTabs, CLOSED_TABS_KEPT, closedTabs, reopenTab, tabs } from "../../state/tabs.ts";
import { exportVariables, importVariableLists, importVariables } from "../../state/variables.ts";
import { currentSettings, exportWorkspace } from "./export.ts";

/** How many of a kind were added, and how many there was no room for. */
interface Tally {
  added: number;
  leftOut: number;
}

/** Saves what an import has added. If that fails, it says so and gives false. */
export async function saveImport(): Promise<boolean> {
  if (await journalAndSave()) return true;
  notify({
    kind: "error",
    message: "The import is open in this page, but the browser has not saved it. Keep the original file.",
    action: { label: "Export workspace", run: exportWorkspace },
  });
  return false;
}

/** Adds what the page lacks, without changing or pushing out what it has. Says what it did, once that is saved. */
export async function mergeWorkspace(workspace: Workspace): Promise<string> {
  const history = await mergeHistory(workspace.history);
  const tabTally = batch(() => mergeTabs(workspace.tabs));
  const variablesBefore = exportVariables().length;
  importVariables(workspace.variables);
  const changed = Object.keys(currentSettings()).filter((name) =>
    offerPreference(name, workspace.settings[name]),
  );

  const added = listOf([
    unlessNone(tabTally.added, "tab", "tabs"),
    unlessNone(exportVariables().length - variablesBefore, "variable", "variables"),
    unlessNone(history.added, "history entry", "history entries"),
    unlessNone(changed.length, "setting", "settings"),
  ]);
  const leftOut = listOf([
    unlessNone(tabTally.leftOut, "closed tab", "closed tabs"),
    unlessNone(history.leftOut, "history entry", "history entries"),
  ]);
  const isSaved = await saveImport();
  const summary = isSaved ? `Imported ${added}.` : `Opened ${added}, not saved yet.`;
  return [
    added ? summary : "The workspace has nothing new to add.",
    changed.includes("confirmDestructive") && "Destructive requests are now sent without asking.",
    leftOut && `There was no room for ${leftOut}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function mergeTabs(all: WorkspaceTab[]): Tally {
  const incoming = all.filter(({ text, variables }) => text.trim() !== "" || variables.length > 0);
  const matches = matchTabs(incoming, [...tabs.value, ...closedTabs.value]);
  const reopened = [...matches].filter(
    ([tab, twin]) => tab.closedAt === undefined && twin.closedAt !== undefined,
  );
  for (const [, twin] of reopened) reopenTab(twin.id);

  const fresh = incoming.filter((tab) => !matches.has(tab));
  const room = Math.max(0, CLOSED_TABS_KEPT - closedTabs.value.length);
  const open = fresh.filter(({ closedAt }) => closedAt === undefined);
  const closed = fresh.filter(({ closedAt }) => closedAt !== undefined).slice(0, room);
  const added = [...open, ...closed];
  const ids = addTabs(added);
  importVariableLists(
    new Map([
      ...ids.map((id, index) => [id, added[index]?.variables ?? []] as const),
      ...[...matches].map(([tab, twin]) => [twin.id, tab.variables] as const),
    ]),
  );
  if (ids[0]) activateTab(ids[0]);
  return { added: added.length + reopened.length, leftOut: fresh.length - added.length };
}

async function mergeHistory(entries: HistoryEntry[]): Promise<Tally> {
  const keyOf = ({ time, host, title }: HistoryEntry): string => JSON.stringify([time, host, title]);
  const present = await exportHistory();
  const keys = new Set(present.map(keyOf));
  const fresh = entries
    .filter((entry) => !keys.has(keyOf(entry)))
    .sort((left, right) => right.time - left.time);
  const added = fresh.slice(0, ENTRIES_KEPT - present.length);
  await importHistory(added);
  return { added: added.length, leftOut: fresh.length - added.length };
}

function unlessNone(count: number, one: string, many: string): string {
  return count === 0 ? "" : countNoun(count, one, many);
}

function listOf(parts: string[]): string {
  return new Intl.ListFormat("en-GB").format(parts.filter(Boolean));
}
