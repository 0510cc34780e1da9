import { h } from "preact";
import { page } from "../../state/page.ts";
import { onDemand } from "../../ui/on-demand.tsx";

const OutlineDialog = onDemand(async () => (await import("./outline-dialog.tsx")).OutlineDialog);

export function showOutline(): void {
  page.panels.show(h(OutlineDialog, { editor: page.editor, onClose: page.panels.close }));
}
