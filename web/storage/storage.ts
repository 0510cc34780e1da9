// Moves changes between this page's collections, the database, the journal and other windows.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import * as v from "valibot";
import { Collection, createId, Replica } from "./collection.ts";
import { Database } from "./database.ts";
import { clearJournal, JOURNAL_PREFIX, readJournal, writeJournal } from "./journal.ts";
import {
  type Address,
  addressSchema,
  type CollectionOptions,
  type DamagedRecord,
  type Entry,
} from "./record.ts";

const SAVE_DELAY_MS = 200;
const LONGEST_SAVE_DELAY_MS = 2000;
const RETRY_DELAY_MS = 3000;
const DATABASE_TIMEOUT_MS = 5000;
/** A window that was only hidden gets this long to save its own journal before another takes it over. */
const RECOVERY_DELAY_MS = 1000;

export interface BrowserStorage {
  /**
   * Every call with one name gives the same collection, so they must all pass the same schema.
   * With `keepsConflicts`, a value that two windows change at once is kept twice.
   */
  collection<Value>(
    name: string,
    schema: v.GenericSchema<Value>,
    options?: { keepsConflicts: boolean },
  ): Collection<Value>;
  /** Saves every unsaved change now. False if the database did not take them all. Never rejects. */
  save(): Promise<boolean>;
  /** Like `save`, but writes the journal first: a page that is busy with a large import can be closed without an event. */
  journalAndSave(): Promise<boolean>;
  /** Delays a pending save until typing pauses, for two seconds at most. */
  postponeSave(): void;
  /** The error of the last attempt to read or save. It is cleared when a save succeeds. */
  readonly error: ReadonlySignal<Error | undefined>;
  /** True while another window holds the database, so that any read would wait for it. */
  isBlocked(): boolean;
  /** The damaged records that this page has found, even those that there was no room to set aside. */
  readonly damagedRecords: ReadonlySignal<readonly DamagedRecord[]>;
  /** What is wrong with storage and what to do about it, in words for the user. */
  readonly warning: ReadonlySignal<string | undefined>;
  /** The damaged records of this and earlier visits. Never rejects. */
  listDamagedRecords(): Promise<DamagedRecord[]>;
}

export function createStorage(): BrowserStorage {
  const error = signal<Error | undefined>();
  const damagedRecords = signal<readonly DamagedRecord[]>([]);
  const database = new Database(findOptions, reportDamage);
  const collections = new Map<string, Collection<unknown>>();
  /** The replicas of the collections that have been loaded. */
  const replicas = new Map<string, Replica>();
  /** The replicas that may lack something that the database has. */
  const stale = new Set<Replica>();
  const writer = createId();
  let sequence = 0;
  let channel: BroadcastChannel | undefined;
  let saveTimer: ReturnType<typeof setTimeout> | undefined;
  let retryTimer: ReturnType<typeof setTimeout> | undefined;
  let recoveryTimer: ReturnType<typeof setTimeout> | undefined;
  let unsavedSince = 0;
  let lock: Promise<void> = Promise.resolve();

  /** Fills the replica and keeps it up to date from then on. Never rejects: a failure shows in `error`. */
  async function load(replica: Replica): Promise<void> {
    channel ??= listen();
    replicas.set(replica.name, replica);
    stale.add(replica);
    await withLock(readStale);
    recover(replica);
  }

  function saveSoon(): void {
    if (saveTimer === undefined) unsavedSince = Date.now();
    saveTimer ??= setTimeout(save, SAVE_DELAY_MS);
  }

  async function save(): Promise<boolean> {
    clearTimeout(saveTimer);
    saveTimer = undefined;
    await withLock(async () => {
      await readStale();
      await commitWhatFits(listUnsaved());
      error.value = undefined;
    });
    return error.peek() === undefined;
  }

  /**
   * Uses the database for one thing at a time, so that an old read never lands after a newer write.
   * A database that another window holds raises no error, so after a timeout the caller goes on without it.
   */
  function withLock(work: () => Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      let progress = database.recordsRead;
      const watchdog = setInterval(() => {
        if (progress === database.recordsRead) {
          fail(new DOMException("The database does not respond.", "TimeoutError"));
          stopWaiting();
        }
        progress = database.recordsRead;
      }, DATABASE_TIMEOUT_MS);
      function stopWaiting(): void {
        clearInterval(watchdog);
        resolve();
      }
      lock = lock.then(work).catch(fail).finally(stopWaiting);
    });
  }

  function fail(cause: unknown): void {
    error.value = cause instanceof Error ? cause : new Error(String(cause));
    writeJournal(listUnsaved());
    clearTimeout(retryTimer);
    retryTimer = setTimeout(save, RETRY_DELAY_MS);
  }

  function isBlocked(): boolean {
    return error.peek()?.name === "TimeoutError";
  }

  function reportDamage(record: DamagedRecord): void {
    damagedRecords.value = [...damagedRecords.peek(), record];
  }

  function listUnsaved(): Entry[] {
    return [...replicas.values()].flatMap((replica) => replica.unsaved());
  }

  function findOptions(collection: string): CollectionOptions {
    const replica = replicas.get(collection);
    if (!replica) throw new Error(`The collection "${collection}" is not loaded.`);
    return replica.options;
  }

  function receive(entries: Entry[]): void {
    batch(() => {
      for (const entry of entries) replicas.get(entry.address[0])?.receive(entry);
    });
  }

  async function readStale(): Promise<void> {
    const reading = [...stale];
    if (reading.length === 0) return;
    const addresses = await Promise.all(
      reading.map(async ({ name, records }) => {
        const stored = (await database.listAddresses(name)).map(([, id]) => id);
        return [...new Set([...stored, ...records.keys()])].map((id): Address => [name, id]);
      }),
    );
    receive(await database.read(addresses.flat()));
    for (const replica of reading) stale.delete(replica);
  }

  /** One oversized record must not hold back the others, least of all a removal that makes room. */
  async function commitWhatFits(changes: Entry[]): Promise<void> {
    if (changes.length === 0) return;
    try {
      finishSave(changes, await database.commit(changes));
    } catch (cause) {
      if (changes.length === 1) throw cause;
      const written = await Promise.all(changes.map((change) => database.commit([change]).catch(() => [])));
      const saved = changes.filter((_, index) => written[index]?.length);
      if (saved.length > 0) finishSave(saved, written.flat());
      if (saved.length < changes.length) throw cause;
    }
  }

  function finishSave(changes: Entry[], written: Entry[]): void {
    for (const change of changes) replicas.get(change.address[0])?.confirm(change);
    clearJournal(changes);
    channel?.postMessage(written.map(({ address }) => address));
    receive(written);
  }

  /** Takes over the changes that any window left in the journal. */
  function recover(replica: Replica): void {
    const { changes, damaged } = readJournal(replica.name, replica.options);
    for (const record of damaged) {
      reportDamage(record);
      database.setAside(record).then(
        () => localStorage.removeItem(record.key),
        () => undefined,
      );
    }
    const saved = batch(() => changes.filter((change) => !replica.recover(change)));
    if (saved.length < changes.length) saveSoon();
    if (saved.length > 0) clearJournal(saved);
  }

  function recoverAll(): void {
    batch(() => replicas.forEach(recover));
  }

  /** Returns false if something that the user wrote did not fit in the journal, and so is in this page alone. */
  function journalUnsaved(): boolean {
    const changes = listUnsaved();
    if (changes.length === 0) return true;
    const refused = writeJournal(changes);
    void save();
    // A starting value, such as the tour, has no stamps.
    return !refused.some(
      ({ address, record }) => findOptions(address[0]).keepsConflicts && record.stamps.length > 0,
    );
  }

  function listen(): BroadcastChannel {
    document.addEventListener("visibilitychange", journalUnsaved);
    window.addEventListener("pagehide", journalUnsaved);
    window.addEventListener("beforeunload", (event) => {
      if (!journalUnsaved()) event.preventDefault();
    });
    window.addEventListener("pageshow", (event) => {
      if (!event.persisted) return;
      for (const replica of replicas.values()) stale.add(replica);
      void save();
      recoverAll();
    });
    window.addEventListener("storage", ({ key, newValue }) => {
      if (newValue === null || !key?.startsWith(JOURNAL_PREFIX)) return;
      // Each item that another window journals raises an event, and one look at the journal serves them all.
      clearTimeout(recoveryTimer);
      recoveryTimer = setTimeout(recoverAll, RECOVERY_DELAY_MS);
    });
    const opened = new BroadcastChannel("searchpad:records:1");
    opened.addEventListener("message", ({ data }: MessageEvent<unknown>) => {
      if (!v.is(v.array(addressSchema), data)) return;
      const addresses = data.filter(([collection]) => replicas.has(collection));
      void withLock(async () => receive(await database.read(addresses)));
    });
    return opened;
  }

  return {
    collection<Value>(name: string, schema: v.GenericSchema<Value>, { keepsConflicts = false } = {}) {
      if (!collections.has(name)) {
        const backend = { load, saveSoon, nextStamp: () => ({ writer, sequence: ++sequence }) };
        collections.set(name, new Collection(new Replica(name, { schema, keepsConflicts }), backend));
      }
      return collections.get(name) as Collection<Value>;
    },
    save,
    journalAndSave() {
      writeJournal(listUnsaved());
      return save();
    },
    postponeSave() {
      if (saveTimer === undefined || Date.now() - unsavedSince > LONGEST_SAVE_DELAY_MS) return;
      clearTimeout(saveTimer);
      saveTimer = setTimeout(save, SAVE_DELAY_MS);
    },
    error,
    isBlocked,
    damagedRecords,
    warning: computed(() =>
      error.value ? describeError(error.value) : describeDamage(damagedRecords.value.length),
    ),
    async listDamagedRecords() {
      const stored = isBlocked() ? [] : await database.readSetAside().catch(() => []);
      return [...stored, ...damagedRecords.peek()];
    },
  };
}

function describeDamage(count: number): string | undefined {
  if (count === 0) return undefined;
  const subject = count === 1 ? "A damaged record was" : `${count} damaged records were`;
  return `${subject} set aside in this browser's storage. Everything else opened.`;
}

function describeError(error: Error): string {
  switch (error.name) {
    case "QuotaExceededError":
      return "Browser storage is full, so changes are not being saved. Free some space, or export your work before you leave.";
    case "VersionError":
      return "Your saved tabs belong to a newer version of Searchpad, so changes are not being saved. Reload the page to get that version.";
    case "TimeoutError":
      return "Browser storage is blocked, so changes are not being saved yet. Close other Searchpad tabs, or export your work before you leave.";
    default:
      return "Browser storage is unavailable, so changes are not being saved. Allow this site to store data, or export your work before you leave.";
  }
}
