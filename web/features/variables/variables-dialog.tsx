import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { activeTab } from "../../state/tabs.ts";
import { activeTabRows, valuesOf, variableRows } from "../../state/variables.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { VariableList } from "./variable-list.tsx";
import "./variables-dialog.css";

interface VariablesDialogProps {
  /** A row that was added just before the panel opened. */
  addedId?: string;
  onClose: () => void;
}

/** Edits the user's variables and the active tab's own. Every keystroke is saved, so there is no Save. */
export function VariablesDialog({ addedId, onClose }: VariablesDialogProps): VNode {
  const tab = activeTab.value;
  const tabRows = activeTabRows.value;
  // The section outlives its last row, so that removing it can be undone.
  const hadTabRows = useRef(false);
  hadTabRows.current ||= tabRows.length > 0;
  const intro = useRef<HTMLParagraphElement>(null);

  // Here rather than in a row, because nothing can take the focus before the dialog is open.
  useLayoutEffect(() => {
    if (addedId) intro.current?.parentElement?.querySelector<HTMLElement>("[data-added] textarea")?.focus();
  }, [addedId]);

  return (
    <Dialog title="Variables" wide onClose={onClose}>
      <p ref={intro} class="variables-note">
        Write <code>{"${name}"}</code> in a URL, header or body. Changes are saved in this browser as you
        type. Shift+Enter starts a new line in a value.
      </p>
      {tab && hadTabRows.current && (
        <VariableList title="This tab only" rows={tabRows} tabId={tab.id}>
          These came with “{tab.title}”. In that tab they win over yours.
        </VariableList>
      )}
      <VariableList title="All tabs" rows={variableRows()} overriding={valuesOf(tabRows)} addedId={addedId} />
    </Dialog>
  );
}
