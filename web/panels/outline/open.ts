import { onDemand } from "../../components/on-demand.tsx";
import { showPanel } from "../../state/panel.ts";

const OutlineDialog = onDemand(async () => (await import("./outline-dialog.tsx")).OutlineDialog);

export function showOutline(): void {
  showPanel(OutlineDialog);
}
