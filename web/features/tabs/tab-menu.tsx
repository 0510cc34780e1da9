import { ChevronDown } from "lucide-preact";
import type { VNode } from "preact";
import { showPanel } from "../../app/panel.ts";
import { activeTab, closedTabs, reopenTab, tabs } from "../../state/tabs.ts";
import { Menu, type MenuItem } from "../../ui/menu.tsx";
import { onDemand } from "../../ui/on-demand.tsx";
import { exportTab, exportWorkspace } from "../files/export.ts";
import { pickFiles } from "../files/file-input.tsx";
import { closeWithUndo, renamedId, shiftTab } from "./tab-actions.ts";

const ClosedTabsDialog = onDemand(async () => (await import("./closed-tabs-dialog.tsx")).ClosedTabsDialog);

export function TabMenu(): VNode | null {
  const tab = activeTab.value;
  if (!tab) return null;
  const rename = (): void => {
    renamedId.value = tab.id;
  };
  const groups: MenuItem[][] = [
    [
      { label: "Rename tab", hint: "F2", run: rename },
      { label: "Move left", disabled: tab === tabs.value[0], run: () => shiftTab(tab, -1) },
      { label: "Move right", disabled: tab === tabs.value.at(-1), run: () => shiftTab(tab, 1) },
      { label: "Close tab", run: () => closeWithUndo(tab) },
    ],
    [
      { label: "Reopen closed tab", disabled: closedTabs.value.length === 0, run: () => reopenTab() },
      { label: "Closed tabs…", run: () => showPanel(ClosedTabsDialog) },
    ],
    [
      { label: "Import files or a workspace…", run: pickFiles },
      { label: "Export tab", run: exportTab },
      { label: "Export workspace", run: exportWorkspace },
    ],
  ];
  const items = groups.flatMap((group, index) => group.map((item) => ({ ...item, group: `${index}` })));
  return <Menu label="Tabs and files" icon={ChevronDown} items={items} />;
}
