import { showPanel } from "../../app/panel.ts";
import { addVariable } from "../../state/variables.ts";
import { onDemand } from "../../ui/on-demand.tsx";

const VariablesDialog = onDemand(async () => (await import("./variables-dialog.tsx")).VariablesDialog);

export function showVariables(): void {
  showPanel(VariablesDialog);
}

/** Adds a variable, and opens the panel with the cursor in its value. */
export function defineVariable(name: string): void {
  const id = addVariable({ name, value: "" });
  showPanel(({ onClose }) => <VariablesDialog addedId={id} onClose={onClose} />);
}
