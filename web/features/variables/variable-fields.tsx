import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { describeOuterBreak, isOpenJson } from "../../editor/variables.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import type { Variable, VariableRow } from "./variables.ts";

const TALLEST_VALUE_LINES = 8;
const VERBATIM = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

export interface RowNote {
  text: string;
  /** A row with an error is kept, but defines no variable. */
  isError: boolean;
}

interface VariableFieldsProps {
  row: VariableRow;
  note: RowNote | undefined;
  /** The row that was added last takes the focus. */
  isAdded: boolean;
  onChange: (change: Partial<Variable>) => void;
  onRemove: () => void;
}

/** People press Enter to finish a field, so it starts a new line only inside JSON. Shift+Enter always does. */
function refuseStrayEnter(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  const { value, selectionStart } = event.currentTarget;
  if (!isOpenJson(value.slice(0, selectionStart))) event.preventDefault();
}

export function VariableFields({ row, note, isAdded, onChange, onRemove }: VariableFieldsProps): VNode {
  const name = useRef<HTMLInputElement>(null);
  const value = useRef<HTMLTextAreaElement>(null);
  const noteId = useId();
  const breakId = useId();
  const outerBreak = describeOuterBreak(row.value);

  useLayoutEffect(() => {
    if (isAdded) name.current?.focus();
  }, [isAdded]);

  function moveToValue(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    value.current?.focus();
  }

  function trimValue(): void {
    onChange({ value: row.value.trim() });
    value.current?.focus();
  }

  return (
    <div class="variable-fields" data-added={isAdded || undefined}>
      <input
        ref={name}
        aria-label="Name"
        placeholder="Name"
        value={row.name}
        aria-invalid={note?.isError}
        aria-describedby={note && noteId}
        onInput={(event) => onChange({ name: event.currentTarget.value })}
        onKeyDown={moveToValue}
        {...VERBATIM}
      />
      <textarea
        ref={value}
        aria-label={row.name ? `Value of ${row.name}` : "Value"}
        placeholder="Value"
        value={row.value}
        rows={row.value.split("\n", TALLEST_VALUE_LINES).length}
        onInput={(event) => onChange({ value: event.currentTarget.value })}
        onKeyDown={refuseStrayEnter}
        aria-describedby={outerBreak && breakId}
        {...VERBATIM}
      />
      <IconButton label={`Remove ${row.name}`.trim()} icon={Trash2} onClick={onRemove} />
      {note && (
        <p id={noteId} class={note.isError ? "field-error" : "field-hint"} role="status">
          {note.text}
        </p>
      )}
      {outerBreak && (
        <p class="field-hint variable-break">
          <span id={breakId} role="status">
            {outerBreak}
          </span>
          <Button onClick={trimValue}>Trim the value</Button>
        </p>
      )}
    </div>
  );
}
