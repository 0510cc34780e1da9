import { Plus, Undo2 } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import {
  addVariable,
  removeVariable,
  type Variable,
  type VariableRow,
  type VariableValues,
  variableRows,
} from "../../state/variables.ts";
import { Button } from "../../ui/button.tsx";
import { isBlank, remarksOn } from "./remarks.ts";
import { VariableFields } from "./variable-fields.tsx";

interface VariableListProps {
  title: string;
  rows: VariableRow[];
  /** The tab that the rows belong to, unless they are the user's. */
  tabId?: string;
  /** Values that win over these rows in the active tab. */
  overriding?: VariableValues;
  addedId?: string;
  children?: ComponentChildren;
}

export function VariableList({
  title,
  rows,
  tabId,
  overriding,
  children,
  ...start
}: VariableListProps): VNode {
  const [addedId, setAddedId] = useState(start.addedId);
  const [removed, setRemoved] = useState<Variable[]>([]);
  const addedHere = useRef(new Set<string>());
  const actions = useRef<HTMLDivElement>(null);
  const titleId = useId();
  const remarks = remarksOn(rows, overriding);
  const lastRemoved = removed.at(-1);

  useLayoutEffect(
    () => () => {
      // Only this panel's: another browser tab may be about to fill its own.
      for (const row of variableRows(tabId)) {
        if (isBlank(row) && addedHere.current.has(row.id)) removeVariable(row.id);
      }
    },
    [tabId],
  );

  function add(variable: Variable): void {
    const id = addVariable(variable, tabId);
    addedHere.current.add(id);
    setAddedId(id);
  }

  function remove(row: VariableRow): void {
    removeVariable(row.id);
    if (!isBlank(row)) setRemoved([...removed, row]);
    actions.current?.querySelector("button")?.focus();
  }

  function restore(variable: Variable): void {
    setRemoved(removed.slice(0, -1));
    add(variable);
  }

  return (
    <section class="variable-list" aria-labelledby={titleId}>
      <h3 id={titleId}>{title}</h3>
      {children && <p class="variables-note">{children}</p>}
      {rows.length === 0 && !tabId && (
        <p class="variables-note">None yet. Add one, such as an index name that many requests share.</p>
      )}
      {rows.map((row, index) => (
        <VariableFields
          key={row.id}
          row={row}
          remark={remarks[index]}
          isAdded={row.id === addedId}
          onRemove={() => remove(row)}
        />
      ))}
      <div ref={actions} class="variable-actions">
        <Button icon={Plus} onClick={() => add({ name: "", value: "" })}>
          {tabId ? "Add to this tab" : "Add variable"}
        </Button>
        {lastRemoved && (
          <Button icon={Undo2} variant="quiet" onClick={() => restore(lastRemoved)}>
            Restore {lastRemoved.name}
          </Button>
        )}
      </div>
    </section>
  );
}
