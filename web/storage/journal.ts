// IndexedDB is asynchronous, and a closing page may not live to finish a write. localStorage is
// synchronous, so unsaved changes wait there, an item each, until some page has saved them.
import * as v from "valibot";
import {
  type Address,
  type CollectionOptions,
  type Entry,
  hasSeen,
  labelSchema,
  recordSchema,
  type Stamp,
  validateRecord,
} from "./record.ts";

export const JOURNAL_PREFIX = "searchpad:journal:1:";

interface Item {
  key: string;
  address: Address;
  edit: Stamp | undefined;
}

/** The items of each record, by the JSON of its address. */
type ItemIndex = ReadonlyMap<string, Item[]>;

const removalSchema = v.strictObject({ stamps: recordSchema.entries.stamps });

/** Gives the changes that did not fit, which is all of them if localStorage is unavailable. */
export function writeJournal(changes: readonly Entry[]): Entry[] {
  const earlier = indexItems();
  const refused: Entry[] = [];
  for (const change of changes) {
    const { value, stamps } = change.record;
    const key = JOURNAL_PREFIX + JSON.stringify([change.address, stamps[0] ?? null]);
    try {
      localStorage.setItem(key, JSON.stringify({ value, stamps }));
      removeCovered(earlier, change, key);
    } catch {
      refused.push(change);
    }
  }
  return refused;
}

/** Removes the items whose edits these entries already contain. */
export function clearJournal(entries: readonly Entry[]): void {
  const items = indexItems();
  if (items.size === 0) return;
  for (const entry of entries) removeCovered(items, entry);
}

/** The changes that any window left for a collection, and the items that cannot be read as changes. */
export function readJournal(
  collection: string,
  options: CollectionOptions,
): { changes: Entry[]; damaged: { key: string; content: string }[] } {
  const changes = [];
  const damaged = [];
  for (const { key, address } of listItems()) {
    const text = address[0] === collection ? localStorage.getItem(key) : null;
    if (text === null) continue;
    const content = parseJson(text);
    const record = v.is(removalSchema, content)
      ? { ...content, value: undefined }
      : validateRecord(content, options);
    if (record) changes.push({ address, record });
    else damaged.push({ key, content: text });
  }
  return { changes, damaged };
}

/** Undefined for text that is not JSON. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function removeCovered(items: ItemIndex, { address, record }: Entry, keptKey?: string): void {
  for (const { key, edit } of items.get(JSON.stringify(address)) ?? []) {
    if (key !== keptKey && hasSeen(record, edit)) localStorage.removeItem(key);
  }
}

/** Listing localStorage costs as much as it has keys, so a batch of changes shares one listing. */
function indexItems(): ItemIndex {
  return Map.groupBy(listItems(), ({ address }) => JSON.stringify(address));
}

function listItems(): Item[] {
  return listKeys().flatMap((key) => {
    const label = parseJson(key.slice(JOURNAL_PREFIX.length));
    if (!v.is(labelSchema, label)) return [];
    return [{ key, address: label[0], edit: label[1] ?? undefined }];
  });
}

function listKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(JOURNAL_PREFIX));
  } catch {
    return [];
  }
}
