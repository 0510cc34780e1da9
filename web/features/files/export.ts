// This file is in the first script, so that an export still works when both storage and the network have failed.
import type { Workspace } from "../../../core/sharing/workspace.ts";
import type { Preferences } from "../../storage/preferences.ts";
import type { DamagedRecord } from "../../storage/record.ts";
import type { BrowserStorage } from "../../storage/storage.ts";
import type { Notify } from "../../ui/notices.ts";
import { download } from "../../ui/platform.ts";
import type { RequestHistory } from "../history/history.ts";
import type { Hosts } from "../hosts/hosts.ts";
import type { Settings } from "../settings/settings.ts";
import type { Tabs } from "../tabs/tabs.ts";
import type { Variable, VariableStore } from "../variables/variables.ts";

const LONGEST_NAME = 60;
/** Matches the address or journal key of what the user wrote. Shares are left out, because they hold delete tokens. */
const EXPORTED = /^(searchpad:journal:1:\[\[")?(texts|tabs|variables|history)\b/;

/** The stores that files are exported from and imported into. */
export interface WorkspaceStores {
  storage: BrowserStorage;
  preferences: Preferences;
  settings: Settings;
  tabs: Tabs;
  variables: VariableStore;
  history: RequestHistory;
  hosts: Hosts;
  notify: Notify;
}

export function exportTab(tabs: Tabs): void {
  const tab = tabs.active.peek();
  if (!tab) return;
  const name = [...tab.title.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-")].slice(0, LONGEST_NAME).join("");
  download(`${name}.console`, new Blob([tab.text], { type: "text/plain;charset=utf-8" }));
}

export async function exportWorkspace(stores: WorkspaceStores): Promise<void> {
  const json = JSON.stringify(await readWorkspace(stores), null, 2);
  const day = new Date().toISOString().slice(0, 10);
  download(`searchpad-workspace-${day}.json`, new Blob([json, "\n"], { type: "application/json" }));
  if (!stores.storage.isBlocked()) return;
  stores.notify({
    kind: "info",
    message: "Storage is blocked, so the export has only what this page has open.",
  });
}

/** Reads what the page holds in memory, so the result includes whatever could not be saved. */
export async function readWorkspace(stores: WorkspaceStores): Promise<Workspace> {
  const { storage, settings, tabs, variables, history } = stores;
  if (!storage.isBlocked()) await history.load();
  const setAside = await readDamagedRecords(storage);
  const listVariables = (tabId?: string): Variable[] =>
    variables.list(tabId).map(({ name, value }) => ({ name, value }));
  return {
    format: "searchpad-workspace",
    version: 1,
    tabs: [...tabs.opened.peek(), ...tabs.closed.peek()].map(({ id, title, text, closedAt }) => ({
      title,
      text,
      closedAt,
      variables: listVariables(id),
    })),
    variables: listVariables(),
    history: history.rows.peek().map(({ id: _, ...entry }) => entry),
    settings: Object.fromEntries(Object.entries(settings).map(([name, setting]) => [name, setting.peek()])),
    setAside,
  };
}

/** The damaged records of this and earlier visits, as JSON values. Never rejects. */
async function readDamagedRecords(storage: BrowserStorage): Promise<unknown[]> {
  const records = await storage.listDamagedRecords();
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
