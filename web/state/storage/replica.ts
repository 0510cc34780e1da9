import { signal } from "@preact/signals";
import type { Rules } from "./database.ts";
import { type Entry, joinStamps, type StoredRecord, settle } from "./record.ts";

/** This page's copy of one collection, and which of its records the database has yet to get. */
export class Replica {
  readonly name: string;
  readonly rules: Rules;
  readonly records = new Map<string, StoredRecord>();
  /** Counts the changes that readers should react to. */
  readonly version = signal(0);
  readonly listeners = new Set<(id: string) => void>();
  readonly #unsaved = new Map<string, StoredRecord>();

  constructor(name: string, rules: Rules) {
    this.name = name;
    this.rules = rules;
  }

  unsaved(): Entry[] {
    return [...this.#unsaved].map(([id, record]) => ({ address: [this.name, id], record }));
  }

  /** A change made on this page. */
  stage(id: string, record: StoredRecord): void {
    this.records.set(id, record);
    this.#unsaved.set(id, record);
  }

  /** The change is in the database, unless the record has changed again since. */
  confirm({ address: [, id], record }: Entry): void {
    if (this.#unsaved.get(id) === record) this.#unsaved.delete(id);
  }

  /** What the database holds. An unsaved change stays: saving it settles any conflict. */
  receive({ address: [, id], record }: Entry): void {
    if (!this.#unsaved.has(id)) this.#replace(id, record);
  }

  /** A change from the journal, which becomes this page's to save. False if it is nothing new. */
  recover(change: Entry): boolean {
    const id = change.address[1];
    const current = this.records.get(id);
    const { record, copy } = settle(current, change, this.rules.keepsConflicts);
    if (record === current) return this.#unsaved.has(id);
    if (copy) this.recover(copy);
    // A saved rival must meet the change again in the database, where the copy is made atomically.
    const superseded = this.#unsaved.get(id)?.stamps ?? [];
    const adopted = { value: record.value, stamps: joinStamps(change.record.stamps, superseded) };
    this.#unsaved.set(id, adopted);
    this.#replace(id, adopted);
    return true;
  }

  notify(): void {
    this.version.value = this.version.peek() + 1;
  }

  #replace(id: string, record: StoredRecord): void {
    const before = this.records.get(id)?.value;
    if (record.value === undefined) this.records.delete(id);
    else this.records.set(id, record);
    if (before === record.value) return;
    if (typeof before === "object" && JSON.stringify(before) === JSON.stringify(record.value)) return;
    this.notify();
    for (const listener of this.listeners) listener(id);
  }
}
