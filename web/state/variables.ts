import { batch, computed, effect, type ReadonlySignal, untracked } from "@preact/signals";
import * as v from "valibot";
import { isVariableName } from "../../core/language/variable-name.ts";
import { notify } from "./notices.ts";
import { Collection, newId } from "./storage/collection.ts";
import { originalOf } from "./storage/record.ts";
import { activeTab, closedTabs, tabs } from "./tabs.ts";

/** Each variable is a record that every start reads, and a share may come from anyone. */
const TAB_VARIABLES_KEPT = 1000;

const rowSchema = v.looseObject({
  name: v.string(),
  value: v.string(),
  position: v.pipe(v.number(), v.finite()),
  tab: v.optional(v.string()),
});

/** As typed: the name may be unfinished, invalid or taken. */
export interface Variable {
  name: string;
  value: string;
}

export interface VariableRow extends Variable {
  id: string;
}

export type VariableValues = Readonly<Record<string, string>>;

// A value that two browser tabs change at once becomes two rows of one name, for the user to choose from.
const stored = new Collection("variables", rowSchema, { keepsConflicts: true });

/** The rows of each tab, and under `undefined` the user's, in order. */
const rowsByOwner = computed(() => {
  const rows = stored
    .ids()
    .flatMap((id) => {
      const row = stored.get(id);
      return row ? { ...row, id } : [];
    })
    .sort((left, right) => left.position - right.position || (left.id < right.id ? -1 : 1));
  return Map.groupBy(rows, ({ tab }) => tab);
});

/** The active tab's own variables. */
export const activeTabRows: ReadonlySignal<VariableRow[]> = computed(() =>
  activeTab.value ? variableRows(activeTab.value.id) : [],
);

/** What `${name}` means in the active tab: the user's variables, overlaid by the tab's own. */
export const activeVariables: ReadonlySignal<VariableValues> = computed(() => ({
  ...valuesOf(variableRows()),
  ...valuesOf(activeTabRows.value),
}));

export async function loadVariables(): Promise<void> {
  await stored.load();
  let known = new Set<string>();
  effect(() => {
    const present = new Set([...tabs.value, ...closedTabs.value].map(({ id }) => ownerOf(id)));
    const discarded = [...known].filter((id) => !present.has(id));
    known = present;
    untracked(() => {
      for (const { id } of discarded.flatMap((tabId) => variableRows(tabId))) removeVariable(id);
    });
  });
}

/** The rows of one tab, or without `tabId` the user's, in order. */
export function variableRows(tabId?: string): VariableRow[] {
  const rows = rowsByOwner.value.get(tabId && ownerOf(tabId)) ?? [];
  return rows.map(({ id, name, value }) => ({ id, name, value }));
}

/** The rows that count: those with a valid name, and of one name the first. */
export function valuesOf(rows: readonly Variable[]): VariableValues {
  const values = new Map<string, string>();
  for (const { name, value } of rows) {
    if (isVariableName(name) && !values.has(name)) values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** Adds a row at the end and gives its id. */
export function addVariable(variable: Variable, tabId?: string): string {
  return storeRow(variable, tabId, findEndPosition());
}

function storeRow({ name, value }: Variable, tabId: string | undefined, position: number): string {
  const id = newId();
  stored.set(id, { name, value, position, tab: tabId && ownerOf(tabId) });
  return id;
}

function findEndPosition(): number {
  return stored.ids().reduce((most, id) => Math.max(most, stored.get(id)?.position ?? 0), 0) + 1;
}

export function changeVariable(id: string, change: Partial<Variable>): void {
  const row = stored.get(id);
  if (row) stored.set(id, { ...row, ...change });
}

export function removeVariable(id: string): void {
  stored.remove(id);
}

/** Replaces a tab's own variables, such as with those of a share. */
export function setTabVariables(tabId: string, values: VariableValues): void {
  const entries = Object.entries(values);
  batch(() => {
    for (const { id } of variableRows(tabId)) removeVariable(id);
    importVariables(
      entries.slice(0, TAB_VARIABLES_KEPT).map(([name, value]) => ({ name, value })),
      tabId,
    );
  });
  if (entries.length <= TAB_VARIABLES_KEPT) return;
  const message = `A tab takes ${TAB_VARIABLES_KEPT} variables of its own. The rest of these ${entries.length} were left out.`;
  notify({ kind: "error", message });
}

/** For an export: the variables of one tab, or without `tabId` the user's. */
export function exportVariables(tabId?: string): Variable[] {
  return variableRows(tabId).map(({ name, value }) => ({ name, value }));
}

/** Adds what is not there yet. Another value for a taken name is kept as a duplicate, which does not apply. */
export function importVariables(variables: readonly Variable[], tabId?: string): void {
  importVariableLists(new Map([[tabId, variables]]));
}

/** Like `importVariables` for many tabs at once, which reads the stored rows only once. */
export function importVariableLists(lists: ReadonlyMap<string | undefined, readonly Variable[]>): void {
  const keyOf = ({ name, value }: Variable): string => JSON.stringify([name, value]);
  const added = [...lists].flatMap(([tabId, variables]) => {
    const present = new Set(variableRows(tabId).map(keyOf));
    return variables
      .filter((variable) => !present.has(keyOf(variable)))
      .map((variable) => ({ variable, tabId }));
  });
  const start = findEndPosition();
  batch(() => {
    for (const [index, { variable, tabId }] of added.entries()) storeRow(variable, tabId, start + index);
  });
}

/** A conflicting copy of a tab has the variables of its original. */
function ownerOf(tabId: string): string {
  const original = originalOf(tabId);
  return original === undefined ? tabId : ownerOf(original);
}
