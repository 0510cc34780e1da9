// Part of the first script: an export is the way out when storage and the network have both failed.
import { Signal } from "@preact/signals";
import type { Workspace } from "../../../core/sharing/workspace.ts";
import { historyRows, loadHistory } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import * as settings from "../../state/settings.ts";
import { isBlocked } from "../../state/storage/problem.ts";
import { exportSetAside } from "../../state/storage/set-aside.ts";
import { activeTab, closedTabs, tabs } from "../../state/tabs.ts";
import { exportVariables } from "../../state/variables.ts";
import { download } from "../../ui/download.ts";

const LONGEST_NAME = 60;

export function exportTab(): void {
  const tab = activeTab.peek();
  if (!tab) return;
  const name = [...tab.title.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-")].slice(0, LONGEST_NAME).join("");
  download(`${name}.console`, new Blob([tab.text], { type: "text/plain;charset=utf-8" }));
}

/** Takes what the page holds in memory, so it includes whatever could not be saved. */
export async function exportWorkspace(): Promise<void> {
  if (!isBlocked()) await loadHistory();
  const setAside = await exportSetAside();
  const workspace: Workspace = {
    format: "searchpad-workspace",
    version: 1,
    tabs: [...tabs.peek(), ...closedTabs.peek()].map(({ id, title, text, closedAt }) => ({
      title,
      text,
      closedAt,
      variables: exportVariables(id),
    })),
    variables: exportVariables(),
    history: historyRows.peek().map(({ id: _, ...entry }) => entry),
    settings: currentSettings(),
    setAside,
  };
  const day = new Date().toISOString().slice(0, 10);
  const content = new Blob([JSON.stringify(workspace, null, 2), "\n"], { type: "application/json" });
  download(`searchpad-workspace-${day}.json`, content);
  if (!isBlocked()) return;
  notify({ kind: "info", message: "Storage is blocked, so the export has only what this page has open." });
}

export function currentSettings(): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) =>
      value instanceof Signal ? [[name, value.peek()]] : [],
    ),
  );
}
