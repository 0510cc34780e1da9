import { type DBSchema, type IDBPDatabase, openDB } from "idb";

const NAME = "searchpad";
const FORMAT = 1;

interface SetAsideRecord {
  key: unknown;
  content: unknown;
  time: number;
}

/** Keys and values of `records` are untrusted until they have been validated. */
export interface Layout extends DBSchema {
  records: { key: IDBValidKey; value: unknown };
  setAside: { key: number; value: SetAsideRecord };
}

let opening: Promise<IDBPDatabase<Layout>> | undefined;

/** The open database. After a failure or a lost connection, the next call tries again. */
export function connect(): Promise<IDBPDatabase<Layout>> {
  opening ??= open().catch((error: unknown) => {
    opening = undefined;
    throw error;
  });
  return opening;
}

async function open(): Promise<IDBPDatabase<Layout>> {
  const database = await openDB<Layout>(NAME, FORMAT, {
    upgrade(created): void {
      created.createObjectStore("records");
      created.createObjectStore("setAside", { autoIncrement: true });
    },
    blocking(): void {
      database.close();
      opening = undefined;
    },
    terminated(): void {
      opening = undefined;
    },
  });
  return database;
}
