import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import * as v from "valibot";
import {
  type Address,
  addressSchema,
  type CollectionOptions,
  type DamagedRecord,
  type Entry,
  type Settlement,
  type StoredRecord,
  settle,
  validateRecord,
} from "./record.ts";

const NAME = "searchpad";
const FORMAT = 1;
const ABSENT: StoredRecord = { value: undefined, stamps: [] };

/** Keys and values of `records` are untrusted until they have been validated. */
interface Layout extends DBSchema {
  records: { key: IDBValidKey; value: unknown };
  setAside: { key: number; value: DamagedRecord & { time: number } };
}

type Transaction = IDBPTransaction<Layout, ["records", "setAside"], "readwrite">;

/** The page's IndexedDB database. It connects on first use, and again after a failure. */
export class Database {
  /** Goes up while the database responds, which tells a long read or save from a blocked one. */
  recordsRead = 0;
  readonly #findOptions: (collection: string) => CollectionOptions;
  readonly #onDamage: (record: DamagedRecord) => void;
  #connection: Promise<IDBPDatabase<Layout>> | undefined;

  constructor(
    findOptions: (collection: string) => CollectionOptions,
    onDamage: (record: DamagedRecord) => void,
  ) {
    this.#findOptions = findOptions;
    this.#onDamage = onDamage;
  }

  async listAddresses(collection: string): Promise<Address[]> {
    const database = await this.#connect();
    const keys = await database.getAllKeys("records", IDBKeyRange.bound([collection], [collection, []]));
    return keys.filter((key) => v.is(addressSchema, key));
  }

  /** A missing record gives an entry with no value. A damaged one is set aside and gives no entry. */
  async read(addresses: Address[]): Promise<Entry[]> {
    const entries = await Promise.all(addresses.map((address) => this.#readOne(address)));
    return entries.filter((entry) => entry !== undefined);
  }

  /** Writes the changes in one transaction. Returns what their addresses now hold, with any conflicting copies. */
  commit(changes: Entry[]): Promise<Entry[]> {
    return this.#write(async (transaction) => {
      const written: Entry[] = [];
      for (let round = changes; round.length > 0; ) {
        // All requests go out together. Waiting for each in turn takes several times as long.
        const settled = await Promise.all(round.map((change) => this.#commitOne(transaction, change)));
        for (const { address, record } of settled) written.push({ address, record });
        round = settled.flatMap(({ copy }) => copy ?? []);
      }
      return written;
    });
  }

  async setAside(record: DamagedRecord): Promise<void> {
    await this.#write((transaction) =>
      transaction.objectStore("setAside").add({ ...record, time: Date.now() }),
    );
  }

  async readSetAside(): Promise<DamagedRecord[]> {
    return (await this.#connect()).getAll("setAside");
  }

  #connect(): Promise<IDBPDatabase<Layout>> {
    this.#connection ??= openDatabase(() => {
      this.#connection = undefined;
    }).catch((error: unknown) => {
      this.#connection = undefined;
      throw error;
    });
    return this.#connection;
  }

  async #commitOne(transaction: Transaction, change: Entry): Promise<Settlement & Entry> {
    const { address } = change;
    const records = transaction.objectStore("records");
    const current = await this.#readOrSetAside(transaction, address);
    const { record, copy } = settle(current, change, this.#findOptions(address[0]).keepsConflicts);
    if (record.value === undefined) await records.delete(address);
    else if (record !== current) await records.put({ value: record.value, stamps: record.stamps }, address);
    return { address, record, copy };
  }

  /** Each read has its own transaction, because a value whose file the browser has lost fails a whole one. */
  async #readOne(address: Address): Promise<Entry | undefined> {
    const database = await this.#connect();
    let moveAside = (transaction: Transaction): Promise<unknown> =>
      this.#readOrSetAside(transaction, address);
    let content: unknown;
    try {
      content = await database.get("records", address);
      this.recordsRead += 1;
      const record = content === undefined ? ABSENT : validateRecord(content, this.#findOptions(address[0]));
      if (record) return { address, record };
    } catch (error) {
      if (!(error instanceof DOMException && error.name === "NotReadableError")) throw error;
      moveAside = (transaction) => moveToSetAside(transaction, address, undefined);
    }
    this.#onDamage({ key: address, content });
    // If there is no room to move the record, it stays where it is until the next visit.
    await this.#write(moveAside).catch(() => undefined);
    return undefined;
  }

  async #readOrSetAside(transaction: Transaction, address: Address): Promise<StoredRecord | undefined> {
    const content = await transaction.objectStore("records").get(address);
    this.recordsRead += 1;
    if (content === undefined) return undefined;
    const record = validateRecord(content, this.#findOptions(address[0]));
    if (!record) await moveToSetAside(transaction, address, content);
    return record;
  }

  /** Does all of the work or none. It is on disk when this resolves, because the journal is cleared next. */
  async #write<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const database = await this.#connect();
    const transaction: Transaction = database.transaction(["records", "setAside"], "readwrite", {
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
        // The failure has already ended the transaction.
      }
      throw cause;
    }
  }
}

async function openDatabase(onClosed: () => void): Promise<IDBPDatabase<Layout>> {
  const database = await openDB<Layout>(NAME, FORMAT, {
    upgrade(created): void {
      created.createObjectStore("records");
      created.createObjectStore("setAside", { autoIncrement: true });
    },
    blocking(): void {
      database.close();
      onClosed();
    },
    terminated: onClosed,
  });
  return database;
}

async function moveToSetAside(transaction: Transaction, address: Address, content: unknown): Promise<void> {
  await transaction.objectStore("setAside").add({ key: address, content, time: Date.now() });
  await transaction.objectStore("records").delete(address);
}
