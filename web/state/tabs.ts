import { page } from "./page.ts";

export { CLOSED_TABS_KEPT, type Tab } from "../features/tabs/tabs.ts";
export const {
  opened: tabs,
  closed: closedTabs,
  active: activeTab,
  keptIds: keptTabIds,
  hasOwnWork,
  activate: activateTab,
  open: openTab,
  add: addTabs,
  move: moveTab,
  close: closeTab,
  reopen: reopenTab,
  discard: discardTab,
  rename: renameTab,
  edit: editTab,
  onReplaced: onTabReplaced,
} = page.tabs;
export const storageProblem = page.storage.warning;
let isFirstVisit = true;
export async function loadWorkspace(firstText: string): Promise<void> {
  ({ isFirstVisit } = await page.tabs.load(firstText));
}
export const isReturnVisit = (): boolean => !isFirstVisit;
