import type { IDBPTransaction } from "idb";
import * as v from "valibot";
import { connect, type Layout, type SetAsideRecord } from "./connection.ts";
import { damagedRecords } from "./problem.ts";
import {
  type Address,
  addressSchema,
  type Entry,
  recordSchema,
  type StoredRecord,
  settle,
} from "./record.ts";

/** What the database must know about a collection. */
export interface Rules {
  schema: v.GenericSchema;
  /** Keep both values when two browser tabs change a record at once. Otherwise the last one wins. */
  keepsConflicts: boolean;
}

export type RulesOf = (collection: string) => Rules;
type Writing = IDBPTransaction<Layout, ["records", "setAside"], "readwrite">;

const ABSENT: StoredRecord = { value: undefined, stamps: [] };

export function validRecord(content: unknown, rules: Rules): StoredRecord | undefined {
  return v.is(recordSchema, content) && v.is(rules.schema, content.value) ? content : undefined;
}

export async function addressesIn(collection: string): Promise<Address[]> {
  const database = await connect();
  const keys = await database.getAllKeys("records", IDBKeyRange.bound([collection], [collection, []]));
  return keys.filter((key) => v.is(addressSchema, key));
}

/** One entry an address; a missing or damaged record has no value. Damaged ones are set aside. */
export async function read(addresses: Address[], rulesOf: RulesOf): Promise<Entry[]> {
  const database = await connect();
  // A transaction each: a value whose file the browser has lost fails its whole transaction.
  const results = await Promise.allSettled(addresses.map((address) => database.get("records", address)));
  return addresses.flatMap((address, index) => {
    const result = results[index];
    if (result?.status !== "fulfilled") {
      if (!isUnreadable(result?.reason)) throw result?.reason;
      damagedRecords.value += 1;
      return [];
    }
    if (result.value === undefined) return [{ address, record: ABSENT }];
    const record = validRecord(result.value, rulesOf(address[0]));
    if (record) return [{ address, record }];
    damagedRecords.value += 1;
    // If there is no room to move it, it stays where it is until the next visit.
    write((transaction) => takeValid(transaction, address, rulesOf(address[0]))).catch(() => undefined);
    return [];
  });
}

/** Checks and writes the changes in one transaction, and gives what their addresses now hold, copies included. */
export function commit(changes: Entry[], rulesOf: RulesOf): Promise<Entry[]> {
  return write(async (transaction) => {
    const records = transaction.objectStore("records");
    const outcome: Entry[] = [];
    const queue = [...changes];
    for (const change of queue) {
      const { address } = change;
      const rules = rulesOf(address[0]);
      const current = await takeValid(transaction, address, rules);
      const { record, copy } = settle(current, change, rules.keepsConflicts);
      if (copy) queue.push(copy);
      if (record.value === undefined) await records.delete(address);
      else if (record !== current) await records.put({ value: record.value, stamps: record.stamps }, address);
      outcome.push({ address, record });
    }
    return outcome;
  });
}

export async function setAside(key: unknown, content: unknown): Promise<void> {
  await write((transaction) => transaction.objectStore("setAside").add({ key, content, time: Date.now() }));
}

/** Every damaged record found so far, exactly as it was found. */
export async function setAsideRecords(): Promise<SetAsideRecord[]> {
  return (await connect()).getAll("setAside");
}

function isUnreadable(error: unknown): boolean {
  return (
    error instanceof DOMException && ["NotReadableError", "UnknownError", "DataError"].includes(error.name)
  );
}

async function takeValid(
  transaction: Writing,
  address: Address,
  rules: Rules,
): Promise<StoredRecord | undefined> {
  const records = transaction.objectStore("records");
  const content = await records.get(address);
  if (content === undefined) return undefined;
  const record = validRecord(content, rules);
  if (record) return record;
  await transaction.objectStore("setAside").add({ key: address, content, time: Date.now() });
  await records.delete(address);
  return undefined;
}

/** All of the work or none of it, and on disk before it resolves, because the journal is cleared next. */
async function write<Result>(work: (transaction: Writing) => Promise<Result>): Promise<Result> {
  const database = await connect();
  const transaction: Writing = database.transaction(["records", "setAside"], "readwrite", {
    durability: "strict",
  });
  try {
    const [result] = await Promise.all([work(transaction), transaction.done]);
    return result;
  } catch (error) {
    const cause = transaction.error ?? error;
    try {
      transaction.abort();
    } catch {
      // The failure has already ended it.
    }
    throw cause;
  }
}
