import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { changeVariable, type VariableRow } from "../../state/variables.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { describeOuterBreak, isOpenJson, type Remark } from "./remarks.ts";

const TALLEST_VALUE_LINES = 8;
const VERBATIM = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

interface VariableFieldsProps {
  row: VariableRow;
  remark: Remark | undefined;
  /** The row that was added last takes the focus. */
  isAdded: boolean;
  onRemove: () => void;
}

/** Enter is a habit at the end of a field, so it starts a line only inside JSON. Shift+Enter always does. */
function refuseStrayEnter(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  const { value, selectionStart } = event.currentTarget;
  if (!isOpenJson(value.slice(0, selectionStart))) event.preventDefault();
}

export function VariableFields({ row, remark, isAdded, onRemove }: VariableFieldsProps): VNode {
  const name = useRef<HTMLInputElement>(null);
  const value = useRef<HTMLTextAreaElement>(null);
  const remarkId = useId();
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
    changeVariable(row.id, { value: row.value.trim() });
    value.current?.focus();
  }

  return (
    <div class="variable-fields" data-added={isAdded || undefined}>
      <input
        ref={name}
        aria-label="Name"
        placeholder="Name"
        value={row.name}
        aria-invalid={remark?.isError}
        aria-describedby={remark && remarkId}
        onInput={(event) => changeVariable(row.id, { name: event.currentTarget.value })}
        onKeyDown={moveToValue}
        {...VERBATIM}
      />
      <textarea
        ref={value}
        aria-label={row.name ? `Value of ${row.name}` : "Value"}
        placeholder="Value"
        value={row.value}
        rows={row.value.split("\n", TALLEST_VALUE_LINES).length}
        onInput={(event) => changeVariable(row.id, { value: event.currentTarget.value })}
        onKeyDown={refuseStrayEnter}
        aria-describedby={outerBreak && breakId}
        {...VERBATIM}
      />
      <IconButton label={`Remove ${row.name}`.trim()} icon={Trash2} onClick={onRemove} />
      {remark && (
        <p id={remarkId} class={remark.isError ? "field-error" : "field-hint"} role="status">
          {remark.text}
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
