import { showPanel } from "../../app/panel.ts";
import { loadHistory } from "../../state/history.ts";
import { onDemand } from "../../ui/on-demand.tsx";

const HistoryDialog = onDemand(async () => {
  const [code] = await Promise.all([import("./history-dialog.tsx"), loadHistory()]);
  return code.HistoryDialog;
});

export function showHistory(): void {
  showPanel(HistoryDialog);
}
