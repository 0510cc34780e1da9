import * as v from "valibot";

/** A record remembers this many writers. Forgetting an older one can cause a needless copy, but never a loss. */
const REMEMBERED_WRITERS = 16;

const stampSchema = v.object({ writer: v.string(), sequence: v.pipe(v.number(), v.safeInteger()) });
export const recordSchema = v.object({ value: v.unknown(), stamps: v.array(stampSchema) });
export const addressSchema = v.tuple([v.string(), v.string()]);
export const labelSchema = v.tuple([addressSchema, v.nullable(stampSchema)]);

/** Names one edit: the page load that made it, and how many edits that page had made by then. */
export type Stamp = v.InferOutput<typeof stampSchema>;
export type Address = [collection: string, id: string];

export interface StoredRecord {
  /** Undefined in a change that removes the record. */
  readonly value: unknown;
  /** The edit that gave this value, then the last edit of each earlier writer. Empty for a seed. */
  readonly stamps: Stamp[];
}

export interface Entry {
  address: Address;
  record: StoredRecord;
}

export interface CollectionOptions {
  schema: v.GenericSchema;
  /** Keep both values when two windows change a record at once. Otherwise the last one wins. */
  keepsConflicts: boolean;
}

export interface DamagedRecord {
  /** An address in the database, or a key of the journal. */
  key: unknown;
  content: unknown;
}

export interface Settlement {
  record: StoredRecord;
  /** The overwritten value, kept because the writer of the new one had never seen it. */
  copy?: Entry;
}

export function validateRecord(content: unknown, { schema }: CollectionOptions): StoredRecord | undefined {
  return v.is(recordSchema, content) && v.is(schema, content.value) ? content : undefined;
}

/** Tells whether the edit is this record's own or one that it was built on. */
export function hasSeen(record: StoredRecord, edit: Stamp | undefined): boolean {
  if (!edit) return true;
  return record.stamps.some(({ writer, sequence }) => writer === edit.writer && sequence >= edit.sequence);
}

/** Merges two lists of stamps, keeping the latest of each writer. The first of `newer` stays first. */
export function joinStamps(newer: Stamp[], older: Stamp[]): Stamp[] {
  const latest = new Map<string, number>();
  for (const { writer, sequence } of [...newer, ...older]) {
    latest.set(writer, Math.max(sequence, latest.get(writer) ?? 0));
  }
  return [...latest].slice(0, REMEMBERED_WRITERS).map(([writer, sequence]) => ({ writer, sequence }));
}

/** The id of the record that this one is a conflicting copy of, if it is one. */
export function findOriginalId(id: string): string | undefined {
  const mark = id.lastIndexOf("~");
  return mark < 0 ? undefined : id.slice(0, mark);
}

/**
 * Decides what a change does to the current record. Settling the same change again does nothing,
 * so any number of windows may replay it.
 */
export function settle(
  current: StoredRecord | undefined,
  change: Entry,
  keepsConflicts: boolean,
): Settlement {
  const { address, record: incoming } = change;
  if (!current) return { record: incoming };
  if (hasSeen(current, incoming.stamps[0])) return { record: current };

  const record = { value: incoming.value, stamps: joinStamps(incoming.stamps, current.stamps) };
  const currentEdit = current.stamps[0];
  if (!keepsConflicts || !currentEdit || hasSeen(incoming, currentEdit)) return { record };
  if (incoming.value === undefined) return { record: current };
  if (current.value === undefined || JSON.stringify(current.value) === JSON.stringify(incoming.value)) {
    return { record };
  }

  // The incoming value keeps the id, so that the editor being typed in is never disturbed.
  const [collection, id] = address;
  return {
    record,
    copy: { address: [collection, `${id}~${currentEdit.writer}-${currentEdit.sequence}`], record: current },
  };
}
