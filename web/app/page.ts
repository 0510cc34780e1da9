import { type Signal, signal } from "@preact/signals";
import type { ComponentChild } from "preact";
import { type ClusterProxy, createProxy } from "../api/proxy.ts";
import { createWorkerClient, type WorkerClient } from "../api/worker.ts";
import { createEditorHandle, type EditorHandle } from "../editor/environment.ts";
import { createHistory, type RequestHistory } from "../features/history/history.ts";
import { type ClusterMonitor, createClusterMonitor } from "../features/hosts/cluster-status.ts";
import { type Credentials, createCredentials, createHosts, type Hosts } from "../features/hosts/hosts.ts";
import type { ClusterNames } from "../features/names/cluster-names.ts";
import { createSettings, type Settings } from "../features/settings/settings.ts";
import { createTabs, type Tabs } from "../features/tabs/tabs.ts";
import { createVariables, type VariableStore } from "../features/variables/variables.ts";
import type { Sending } from "../run/sending.ts";
import { createPreferences, type Preferences } from "../storage/preferences.ts";
import { type BrowserStorage, createStorage } from "../storage/storage.ts";
import { createNotices, type Notices, type Notify } from "../ui/notices.ts";
import { type Command, createCommands } from "./commands.tsx";
import { connectSending } from "./connection.tsx";

/** The state of one playground page. Creating it reads nothing from the database or the network. */
export interface Page {
  notices: Notices;
  notify: Notify;
  storage: BrowserStorage;
  preferences: Preferences;
  settings: Settings;
  tabs: Tabs;
  variables: VariableStore;
  history: RequestHistory;
  worker: WorkerClient;
  hosts: Hosts;
  credentials: Credentials;
  proxy: ClusterProxy;
  cluster: ClusterMonitor;
  editor: EditorHandle;
  /** The one dialog that is open. */
  panel: Signal<ComponentChild>;
  sending: Sending;
  /** Every call gives the same names. Rejects if their code cannot be fetched. */
  loadNames(): Promise<ClusterNames>;
  commands: readonly Command[];
}

export function createPage(): Page {
  const notices = createNotices();
  const { notify } = notices;
  const storage = createStorage();
  const preferences = createPreferences(storage);
  const settings = createSettings(preferences);
  const tabs = createTabs(storage, preferences, notify);
  const worker = createWorkerClient();
  const hosts = createHosts(worker, preferences, notify);
  const credentials = createCredentials();
  const proxy = createProxy(worker, credentials.byHost);
  const stores = {
    notices,
    notify,
    storage,
    preferences,
    settings,
    tabs,
    variables: createVariables(storage, tabs, notify),
    history: createHistory(storage, settings.recordHistory),
    worker,
    hosts,
    credentials,
    proxy,
    cluster: createClusterMonitor(hosts, credentials, proxy),
    editor: createEditorHandle(),
    panel: signal<ComponentChild>(),
  };
  let names: ClusterNames | undefined;

  async function loadNames(): Promise<ClusterNames> {
    const { createClusterNames } = await import("../features/names/cluster-names.ts");
    names ??= createClusterNames(page);
    return names;
  }

  const page: Page = { ...stores, sending: connectSending(stores), loadNames, commands: [] };
  // Commands act on the whole page, so they are made last.
  page.commands = createCommands(page);
  return page;
}
