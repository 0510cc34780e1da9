import { type Signal, signal } from "@preact/signals";
import { notify } from "../../state/notices.ts";
import { closeTab, moveTab, reopenTab, type Tab, tabs } from "../../state/tabs.ts";

/** The tab whose name is being edited. */
export const renamedId: Signal<string | undefined> = signal(undefined);

export function shiftTab({ id }: Tab, step: number): void {
  moveTab(id, tabs.peek().findIndex((tab) => tab.id === id) + step);
}

export function closeWithUndo({ id, title, text }: Tab): void {
  closeTab(id);
  if (text.trim() === "") return;
  notify({
    kind: "info",
    message: `Closed “${title}”.`,
    action: { label: "Undo", run: () => reopenTab(id) },
  });
}
