// IndexedDB is asynchronous, and a closing page may not live to finish a write. localStorage is
// synchronous, so unsaved changes wait there, an item each, until some page has saved them.
import * as v from "valibot";
import { type Rules, setAside, validRecord } from "./database.ts";
import { reportDamage } from "./problem.ts";
import { type Address, type Entry, hasSeen, labelSchema, recordSchema, type Stamp } from "./record.ts";

export const JOURNAL_PREFIX = "searchpad:journal:1:";

interface Item {
  key: string;
  address: Address;
  edit: Stamp | undefined;
}

const removalSchema = v.strictObject({ stamps: recordSchema.entries.stamps });

/** False when the change did not fit or localStorage is unavailable. */
export function writeJournal(change: Entry): boolean {
  const { value, stamps } = change.record;
  const key = JOURNAL_PREFIX + JSON.stringify([change.address, stamps[0] ?? null]);
  try {
    localStorage.setItem(key, JSON.stringify({ value, stamps }));
  } catch {
    return false;
  }
  clearJournal(change, key);
  return true;
}

/** Removes the items that this entry makes needless. */
export function clearJournal({ address, record }: Entry, keptKey?: string): void {
  for (const item of itemsOf(address[0])) {
    if (item.key !== keptKey && item.address[1] === address[1] && hasSeen(record, item.edit)) {
      localStorage.removeItem(item.key);
    }
  }
}

/** The changes that any page left for a collection. Damaged ones are set aside. */
export function readJournal(collection: string, rules: Rules): Entry[] {
  return itemsOf(collection).flatMap(({ key, address }): Entry[] => {
    const text = localStorage.getItem(key);
    if (text === null) return [];
    const content = parseJson(text);
    if (v.is(removalSchema, content)) return [{ address, record: { ...content, value: undefined } }];
    const record = validRecord(content, rules);
    if (record) return [{ address, record }];
    reportDamage({ key, content: text });
    setAside(key, text).then(
      () => localStorage.removeItem(key),
      () => undefined,
    );
    return [];
  });
}

/** Undefined for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function itemsOf(collection: string): Item[] {
  return journalKeys().flatMap((key) => {
    const label = parseJson(key.slice(JOURNAL_PREFIX.length));
    if (!v.is(labelSchema, label) || label[0][0] !== collection) return [];
    return [{ key, address: label[0], edit: label[1] ?? undefined }];
  });
}

function journalKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(JOURNAL_PREFIX));
  } catch {
    return [];
  }
}
