// The page's dialogs. The code of each is fetched when it is first opened.
import { exportWorkspace } from "../features/files/export.ts";
import { onDemand } from "../ui/on-demand.tsx";
import type { Page } from "./page.ts";

const PANELS = {
  closedTabs: onDemand(
    async () => (await import("../features/tabs/closed-tabs-dialog.tsx")).ClosedTabsDialog,
  ),
  help: onDemand(async () => (await import("./help-dialog.tsx")).HelpDialog),
  history: onDemand(async () => (await import("../features/history/history-dialog.tsx")).HistoryDialog),
  outline: onDemand(async () => (await import("../features/outline/outline-dialog.tsx")).OutlineDialog),
  settings: onDemand(async () => (await import("../features/settings/settings-dialog.tsx")).SettingsDialog),
  share: onDemand(async () => (await import("../features/sharing/share-dialog.tsx")).ShareDialog),
  variables: onDemand(
    async () => (await import("../features/variables/variables-dialog.tsx")).VariablesDialog,
  ),
};

export type PanelName = keyof typeof PANELS;

/** A dialog names its props as `Page` names its fields, so spreading the page gives it the stores that it declares. */
export function showPanel(page: Page, name: PanelName, options?: { addedId: string }): void {
  const Panel = PANELS[name];
  function close(): void {
    page.panel.value = undefined;
  }
  page.panel.value = <Panel {...page} {...options} onExport={() => exportWorkspace(page)} onClose={close} />;
}
