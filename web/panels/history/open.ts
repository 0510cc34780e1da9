import { onDemand } from "../../components/on-demand.tsx";
import { loadHistory } from "../../state/history.ts";
import { showPanel } from "../../state/panel.ts";

const HistoryDialog = onDemand(async () => {
  const [code] = await Promise.all([import("./history-dialog.tsx"), loadHistory()]);
  return code.HistoryDialog;
});

export function showHistory(): void {
  showPanel(HistoryDialog);
}
