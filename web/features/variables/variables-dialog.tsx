import { Plus, Trash2, Undo2 } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isVariableName } from "../../../core/language/grammar/json.ts";
import { readsResponse } from "../../../core/language/variables.ts";
import { describeOuterBreak, isOpenJson } from "../../editor/variables.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import type { Tabs } from "../tabs/tabs.ts";
import {
  collectValues,
  type Variable,
  type VariableRow,
  type VariableStore,
  type VariableValues,
} from "./variables.ts";
import "./variables-dialog.css";

const TALLEST_VALUE_LINES = 8;
const VERBATIM = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

interface RowNote {
  text: string;
  /** A row with an error is kept, but defines no variable. */
  isError: boolean;
}

interface VariablesDialogProps {
  variables: VariableStore;
  tabs: Tabs;
  /** A row that was added just before the panel opened. */
  addedId?: string;
  onClose: () => void;
}

/** Edits the user's variables and the active tab's own. Every keystroke is saved, so there is no Save. */
export function VariablesDialog({ variables, tabs, addedId, onClose }: VariablesDialogProps): VNode {
  const tab = tabs.active.value;
  const tabRows = variables.tabRows.value;
  // The section outlives its last row, so that removing it can be undone.
  const hadTabRows = useRef(false);
  hadTabRows.current ||= tabRows.length > 0;
  const intro = useRef<HTMLParagraphElement>(null);

  // A row cannot do this itself, because its effects run before the dialog is open.
  useLayoutEffect(() => {
    if (addedId) intro.current?.parentElement?.querySelector<HTMLElement>("[data-added] textarea")?.focus();
  }, [addedId]);

  return (
    <Dialog title="Variables" wide onClose={onClose}>
      <p ref={intro} class="dialog-note">
        Write <code>{"${name}"}</code> in a URL, header or body. Changes are saved in this browser as you
        type. Shift+Enter starts a new line in a value.
      </p>
      {tab && hadTabRows.current && (
        <VariableList variables={variables} title="This tab only" tabId={tab.id}>
          These came with “{tab.title}”. In that tab they win over yours.
        </VariableList>
      )}
      <VariableList
        variables={variables}
        title="All tabs"
        overriding={collectValues(tabRows)}
        addedId={addedId}
      />
    </Dialog>
  );
}

interface VariableListProps {
  variables: VariableStore;
  title: string;
  /** The tab that the rows belong to, unless they are the user's. */
  tabId?: string;
  /** Values that win over these rows in the active tab. */
  overriding?: VariableValues;
  addedId?: string;
  children?: ComponentChildren;
}

function VariableList({ variables, title, tabId, overriding, children, ...start }: VariableListProps): VNode {
  const [addedId, setAddedId] = useState(start.addedId);
  const [removed, setRemoved] = useState<Variable[]>([]);
  const addedHere = useRef(new Set<string>());
  const actions = useRef<HTMLDivElement>(null);
  const titleId = useId();
  const rows = variables.list(tabId);
  const notes = validateRows(rows, overriding);
  const lastRemoved = removed.at(-1);

  useLayoutEffect(
    () => () => {
      // Remove only the blank rows that this dialog added: another window may be about to fill in its own.
      for (const row of variables.list(tabId)) {
        if (isBlank(row) && addedHere.current.has(row.id)) variables.remove(row.id);
      }
    },
    [tabId],
  );

  function add(variable: Variable): void {
    const id = variables.add(variable, tabId);
    addedHere.current.add(id);
    setAddedId(id);
  }

  function remove(row: VariableRow): void {
    variables.remove(row.id);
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
      {children && <p class="dialog-note">{children}</p>}
      {rows.length === 0 && !tabId && (
        <p class="dialog-note">None yet. Add one, such as an index name that many requests share.</p>
      )}
      {rows.map((row, index) => (
        <VariableFields
          key={row.id}
          row={row}
          note={notes[index]}
          isAdded={row.id === addedId}
          onChange={(change) => variables.change(row.id, change)}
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

function VariableFields({ row, note, isAdded, onChange, onRemove }: VariableFieldsProps): VNode {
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

function isBlank({ name, value }: Variable): boolean {
  return name === "" && value === "";
}

/** Gives the error or hint for each row, if it has one. */
function validateRows(rows: readonly Variable[], overriding: VariableValues = {}): (RowNote | undefined)[] {
  const taken = new Set<string>();
  return rows.map((row) => {
    if (isBlank(row)) return undefined;
    const error = findNameError(row.name, taken);
    taken.add(row.name);
    const text = error ?? findHint(row.name, overriding);
    return text ? { text, isError: error !== undefined } : undefined;
  });
}

function findNameError(name: string, taken: Set<string>): string | undefined {
  if (name === "") return "Not in use: give this value a name.";
  if (/^\$\{.*\}$/.test(name)) return "Not in use: write the name alone, without ${ and }.";
  if (!isVariableName(name)) return 'Not in use: a name cannot hold white space, {, }, " or $.';
  if (taken.has(name)) return "Not in use: a row above has the same name. Rename or remove one of them.";
  return undefined;
}

function findHint(name: string, overriding: VariableValues): string | undefined {
  if (Object.hasOwn(overriding, name)) return "In this tab, the tab's own value wins.";
  if (readsResponse(name)) return "This value is used instead of the one in the previous response.";
  return undefined;
}
