// The page's dialogs. The code of each is fetched when it is first opened.
import type { VNode } from "preact";
import { exportWorkspace } from "../features/files/export.ts";
import { onDemand } from "../ui/on-demand.tsx";
import { SharePanel } from "./connection.tsx";
import type { Page } from "./page.ts";

const ClosedTabs = onDemand(
  async () => (await import("../features/tabs/closed-tabs-dialog.tsx")).ClosedTabsDialog,
);
const Help = onDemand(async () => (await import("./help-dialog.tsx")).HelpDialog);
const History = onDemand(async () => (await import("../features/history/history-dialog.tsx")).HistoryDialog);
const Outline = onDemand(async () => (await import("../features/outline/outline-dialog.tsx")).OutlineDialog);
const Settings = onDemand(
  async () => (await import("../features/settings/settings-dialog.tsx")).SettingsDialog,
);
const Variables = onDemand(
  async () => (await import("../features/variables/variables-dialog.tsx")).VariablesDialog,
);

/** A dialog names its props as `Page` names its fields, so spreading the page gives it the stores that it declares. */
const PANELS = {
  closedTabs: (props) => <ClosedTabs {...props} />,
  help: (props) => <Help {...props} />,
  history: (props) => <History {...props} onSend={(view) => props.sending.send(view)} />,
  outline: (props) => <Outline {...props} />,
  settings: (props) => <Settings {...props} onExport={() => exportWorkspace(props)} />,
  share: ({ onClose, ...page }) => <SharePanel page={page} onClose={onClose} />,
  variables: (props) => <Variables {...props} />,
} satisfies Record<string, (props: Page & { onClose: () => void }) => VNode>;

export function showPanel(page: Page, name: keyof typeof PANELS): void {
  page.panels.show(PANELS[name]({ ...page, onClose: page.panels.close }));
}

/** Adds a variable, and opens Variables with the cursor in its value. */
export function defineVariable(page: Page, name: string): void {
  const addedId = page.variables.add({ name, value: "" });
  page.panels.show(<Variables {...page} addedId={addedId} onClose={page.panels.close} />);
}
