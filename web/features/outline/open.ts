import { showPanel } from "../../app/panel.ts";
import { onDemand } from "../../ui/on-demand.tsx";

const OutlineDialog = onDemand(async () => (await import("./outline-dialog.tsx")).OutlineDialog);

export function showOutline(): void {
  showPanel(OutlineDialog);
}
