import { type Signal, signal } from "@preact/signals";
import type { FunctionComponent } from "preact";

export type Panel = FunctionComponent<{ onClose: () => void }>;

/** The one panel or dialog that is open. */
export const openPanel: Signal<Panel | undefined> = signal(undefined);

export function showPanel(panel: Panel): void {
  openPanel.value = panel;
}

export function closePanel(): void {
  openPanel.value = undefined;
}
