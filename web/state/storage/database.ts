import type { IDBPTransaction } from "idb";
import * as v from "valibot";
import { connect, type Layout } from "./connection.ts";
import { reportDamage } from "./problem.ts";
import {
  type Address,
  addressSchema,
  type Entry,
  recordSchema,
  type Settlement,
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

let recordsRead = 0;

/** Goes up while the database answers, which tells a long read or save from a blocked one. */
export function countRecordsRead(): number {
  return recordsRead;
}

export function validRecord(content: unknown, rules: Rules): StoredRecord | undefined {
  return v.is(recordSchema, content) && v.is(rules.schema, content.value) ? content : undefined;
}

export async function addressesIn(collection: string): Promise<Address[]> {
  const database = await connect();
  const keys = await database.getAllKeys("records", IDBKeyRange.bound([collection], [collection, []]));
  return keys.filter((key) => v.is(addressSchema, key));
}

/** A missing record gives an entry with no value. A damaged one is set aside and gives none. */
export async function read(addresses: Address[], rulesOf: RulesOf): Promise<Entry[]> {
  const entries = await Promise.all(addresses.map((address) => readOne(address, rulesOf(address[0]))));
  return entries.filter((entry) => entry !== undefined);
}

/** Checks and writes the changes in one transaction, and gives what their addresses now hold, copies included. */
export function commit(changes: Entry[], rulesOf: RulesOf): Promise<Entry[]> {
  return write(async (transaction) => {
    const records = transaction.objectStore("records");
    // All requests go out together. Waiting for each in turn takes several times as long.
    async function commitOne(change: Entry): Promise<Settlement & Entry> {
      const { address } = change;
      const rules = rulesOf(address[0]);
      const current = await takeValid(transaction, address, rules);
      const { record, copy } = settle(current, change, rules.keepsConflicts);
      if (record.value === undefined) await records.delete(address);
      else if (record !== current) await records.put({ value: record.value, stamps: record.stamps }, address);
      return { address, record, copy };
    }

    const outcome: Entry[] = [];
    for (let round = changes; round.length > 0; ) {
      const settled = await Promise.all(round.map(commitOne));
      for (const { address, record } of settled) outcome.push({ address, record });
      round = settled.flatMap(({ copy }) => copy ?? []);
    }
    return outcome;
  });
}

export async function setAside(key: unknown, content: unknown): Promise<void> {
  await write((transaction) => transaction.objectStore("setAside").add({ key, content, time: Date.now() }));
}

/** A transaction of its own, because a value whose file the browser has lost fails the whole of one. */
async function readOne(address: Address, rules: Rules): Promise<Entry | undefined> {
  const database = await connect();
  let moveAside = (transaction: Writing): Promise<unknown> => takeValid(transaction, address, rules);
  let content: unknown;
  try {
    content = await database.get("records", address);
    recordsRead += 1;
    const record = content === undefined ? ABSENT : validRecord(content, rules);
    if (record) return { address, record };
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "NotReadableError")) throw error;
    moveAside = (transaction) => moveToSetAside(transaction, address, undefined);
  }
  reportDamage({ key: address, content });
  // If there is no room to move it, it stays where it is until the next visit.
  await write(moveAside).catch(() => undefined);
  return undefined;
}

async function moveToSetAside(transaction: Writing, address: Address, content: unknown): Promise<void> {
  await transaction.objectStore("setAside").add({ key: address, content, time: Date.now() });
  await transaction.objectStore("records").delete(address);
}

async function takeValid(
  transaction: Writing,
  address: Address,
  rules: Rules,
): Promise<StoredRecord | undefined> {
  const content = await transaction.objectStore("records").get(address);
  recordsRead += 1;
  if (content === undefined) return undefined;
  const record = validRecord(content, rules);
  if (record) return record;
  await moveToSetAside(transaction, address, content);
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
