import { page } from "./page.ts";

export { ENTRIES_KEPT, type HistoryEntry, type HistoryRow } from "../features/history/history.ts";
export const {
  rows: historyRows,
  load: loadHistory,
  record: recordRequest,
  save: saveHistory,
  clear: clearHistory,
  import: importHistory,
} = page.history;
export async function exportHistory() {
  await loadHistory();
  return historyRows.peek().map(({ id: _, ...entry }) => entry);
}
