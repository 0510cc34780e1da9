import { type FunctionComponent, h } from "preact";
import { page } from "../state/page.ts";

export function showPanel(panel: FunctionComponent<{ onClose: () => void }>): void {
  page.panels.show(h(panel, { onClose: page.panels.close }));
}
