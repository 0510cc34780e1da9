import { batch, computed, effect, type ReadonlySignal, untracked } from "@preact/signals";
import * as v from "valibot";
import { isVariableName } from "../../../core/language/grammar/json.ts";
import { createId } from "../../storage/collection.ts";
import { findOriginalId } from "../../storage/record.ts";
import type { BrowserStorage } from "../../storage/storage.ts";
import type { Notify } from "../../ui/notices.ts";
import type { Tabs } from "../tabs/tabs.ts";

/** The limit keeps a share from slowing down every later start, which reads a record for each variable. */
const TAB_VARIABLES_KEPT = 1000;

const rowSchema = v.looseObject({
  name: v.string(),
  value: v.string(),
  position: v.pipe(v.number(), v.finite()),
  tab: v.optional(v.string()),
});

/** A variable as it was typed. The name may be unfinished, invalid or taken. */
export interface Variable {
  name: string;
  value: string;
}

export interface VariableRow extends Variable {
  id: string;
}

export type VariableValues = Readonly<Record<string, string>>;

/** Where a function takes a `tabId`, it acts on that tab's own variables, and without one on the user's. */
export interface VariableStore {
  /** What `${name}` means in the active tab: the user's variables, overlaid by the tab's own. */
  readonly values: ReadonlySignal<VariableValues>;
  /** The user's variables alone, which every tab can read. */
  readonly userValues: ReadonlySignal<VariableValues>;
  /** The active tab's own variables. */
  readonly tabRows: ReadonlySignal<VariableRow[]>;
  /** Reads the stored variables. From then on, a tab's own are removed when the tab is discarded. */
  load(): Promise<void>;
  list(tabId?: string): VariableRow[];
  /** Adds a row at the end and returns its id. */
  add(variable: Variable, tabId?: string): string;
  change(id: string, change: Partial<Variable>): void;
  remove(id: string): void;
  /** Replaces a tab's own variables, such as with those of a share. */
  setForTab(tabId: string, values: VariableValues): void;
  /** Adds, by `tabId`, what is not there yet. Another value for a taken name becomes a row that is not in use. */
  import(lists: ReadonlyMap<string | undefined, readonly Variable[]>): void;
}

export function createVariables(storage: BrowserStorage, tabs: Tabs, notify: Notify): VariableStore {
  // A value that two windows change at once becomes two rows of one name, for the user to choose from.
  const stored = storage.collection("variables", rowSchema, { keepsConflicts: true });
  const rowsByTab = computed(() => {
    const rows = stored
      .list()
      .sort((left, right) => left.position - right.position || (left.id < right.id ? -1 : 1));
    return Map.groupBy(rows, ({ tab }) => tab);
  });
  const userValues = computed(() => collectValues(list()));
  const tabRows = computed(() => (tabs.active.value ? list(tabs.active.value.id) : []));

  async function load(): Promise<void> {
    await stored.load();
    let known = new Set<string>();
    effect(() => {
      const present = new Set([...tabs.opened.value, ...tabs.closed.value].map(({ id }) => findOwner(id)));
      const discarded = [...known].filter((id) => !present.has(id));
      known = present;
      untracked(() => {
        for (const { id } of discarded.flatMap((tabId) => list(tabId))) stored.remove(id);
      });
    });
  }

  function list(tabId?: string): VariableRow[] {
    const rows = rowsByTab.value.get(tabId && findOwner(tabId)) ?? [];
    return rows.map(({ id, name, value }) => ({ id, name, value }));
  }

  function add({ name, value }: Variable, tabId?: string, position = findEndPosition()): string {
    const id = createId();
    stored.set(id, { name, value, position, tab: tabId && findOwner(tabId) });
    return id;
  }

  function findEndPosition(): number {
    return stored.list().reduce((last, { position }) => Math.max(last, position), 0) + 1;
  }

  function importLists(lists: ReadonlyMap<string | undefined, readonly Variable[]>): void {
    const toKey = ({ name, value }: Variable): string => JSON.stringify([name, value]);
    const added = [...lists].flatMap(([tabId, variables]) => {
      const present = new Set(list(tabId).map(toKey));
      return variables
        .filter((variable) => !present.has(toKey(variable)))
        .map((variable) => ({ variable, tabId }));
    });
    const start = findEndPosition();
    batch(() => {
      for (const [index, { variable, tabId }] of added.entries()) add(variable, tabId, start + index);
    });
  }

  function setForTab(tabId: string, values: VariableValues): void {
    const variables = Object.entries(values).map(([name, value]) => ({ name, value }));
    batch(() => {
      for (const { id } of list(tabId)) stored.remove(id);
      importLists(new Map([[tabId, variables.slice(0, TAB_VARIABLES_KEPT)]]));
    });
    if (variables.length <= TAB_VARIABLES_KEPT) return;
    const message = `A tab takes ${TAB_VARIABLES_KEPT} variables of its own. The rest of these ${variables.length} were left out.`;
    notify({ kind: "error", message });
  }

  return {
    values: computed(() => ({ ...userValues.value, ...collectValues(tabRows.value) })),
    userValues,
    tabRows,
    load,
    list,
    add,
    change(id, change) {
      const row = stored.get(id);
      if (row) stored.set(id, { ...row, ...change });
    },
    remove: (id) => stored.remove(id),
    setForTab,
    import: importLists,
  };
}

/** The rows that are in use: those with a valid name, and the first of each name. */
export function collectValues(rows: readonly Variable[]): VariableValues {
  const values = new Map<string, string>();
  for (const { name, value } of rows) {
    if (isVariableName(name) && !values.has(name)) values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** A conflicting copy of a tab has the variables of its original. */
function findOwner(tabId: string): string {
  const original = findOriginalId(tabId);
  return original === undefined ? tabId : findOwner(original);
}
