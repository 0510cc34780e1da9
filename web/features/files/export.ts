// Part of the first script: an export is the way out when storage and the network have both failed.

import type { Workspace } from "../../../core/sharing/workspace.ts";
import { historyRows, loadHistory } from "../../state/history.ts";
import { notify } from "../../state/notices.ts";
import { page } from "../../state/page.ts";
import { activeTab, closedTabs, tabs } from "../../state/tabs.ts";
import { exportVariables } from "../../state/variables.ts";
import type { DamagedRecord } from "../../storage/record.ts";
import { download } from "../../ui/download.ts";

const LONGEST_NAME = 60;
/** Matches an address or a journal key of what the user wrote. A share's record holds its delete token. */
const EXPORTED = /^(searchpad:journal:1:\[\[")?(texts|tabs|variables|history)\b/;

export function exportTab(): void {
  const tab = activeTab.peek();
  if (!tab) return;
  const name = [...tab.title.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-")].slice(0, LONGEST_NAME).join("");
  download(`${name}.console`, new Blob([tab.text], { type: "text/plain;charset=utf-8" }));
}

/** Takes what the page holds in memory, so it includes whatever could not be saved. */
export async function exportWorkspace(): Promise<void> {
  if (!(page.storage.error.peek()?.name === "TimeoutError")) await loadHistory();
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
  if (!(page.storage.error.peek()?.name === "TimeoutError")) return;
  notify({ kind: "info", message: "Storage is blocked, so the export has only what this page has open." });
}

export function currentSettings(): Record<string, unknown> {
  return Object.fromEntries(Object.entries(page.settings).map(([name, setting]) => [name, setting.peek()]));
}

/** The damaged records of this and earlier visits, as JSON values. Never rejects. */
async function exportSetAside(): Promise<unknown[]> {
  const records = await page.storage.listDamagedRecords();
  const texts = records.filter(({ key }) => EXPORTED.test(String(key))).map(toJson);
  return [...new Set(texts)].map((text) => JSON.parse(text));
}

function toJson({ key, content }: DamagedRecord): string {
  try {
    return JSON.stringify({ key, content });
  } catch {
    // The database can hold cycles and big integers. The text of a tab is one level down.
    const fields = Object.entries(content ?? {}).filter(([, value]) => typeof value === "string");
    return JSON.stringify({ key, content: Object.fromEntries(fields) });
  }
}
