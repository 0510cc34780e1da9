import { signal } from "@preact/signals";
import {
  type CollectionOptions,
  type Entry,
  joinStamps,
  type Stamp,
  type StoredRecord,
  settle,
} from "./record.ts";

/** What a collection needs from the storage that made it. */
interface Backend {
  load(replica: Replica): Promise<void>;
  saveSoon(): void;
  nextStamp(): Stamp;
}

/** Gives 96 random bits in hex. `crypto.randomUUID` is missing on a page served over plain HTTP. */
export function createId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Values by id: validated when read, saved as they change, journalled when the page closes and shared
 * live with other windows. Reading inside an effect or component subscribes to the collection.
 * Values must survive JSON. Describe objects with `looseObject`, and spread the old value when you
 * change one, so that fields of a later release are kept.
 */
export class Collection<Value> {
  readonly #replica: Replica;
  readonly #backend: Backend;
  #loading: Promise<void> | undefined;

  constructor(replica: Replica, backend: Backend) {
    this.#replica = replica;
    this.#backend = backend;
  }

  /** Reads the stored values, once. Until it resolves, only values set on this page are there. */
  load(): Promise<void> {
    this.#loading ??= this.#backend.load(this.#replica);
    return this.#loading;
  }

  ids(): string[] {
    this.#subscribe();
    return [...this.#replica.records].filter(([, record]) => record.value !== undefined).map(([id]) => id);
  }

  /** Lists every value with its id. The values must be objects. */
  list(): (Value & { id: string })[] {
    return this.ids().map((id) => ({ ...(this.get(id) as Value), id }));
  }

  get(id: string): Value | undefined {
    this.#subscribe();
    return this.#replica.records.get(id)?.value as Value | undefined;
  }

  set(id: string, value: Value): void {
    this.#stage(id, () => value, this.#nextStamps(id));
    this.#replica.notify();
  }

  /** Sets a value cheaply, for keystrokes: `read` runs at most once, when the value is needed, and subscribers are not woken. */
  setLazily(id: string, read: () => Value): void {
    this.#stage(id, read, this.#nextStamps(id));
  }

  /** Sets a starting value, which gives way to anything stored under that id. */
  seed(id: string, value: Value): void {
    if (this.#replica.records.get(id)?.value !== undefined) return;
    this.#stage(id, () => value, []);
    this.#replica.notify();
  }

  remove(id: string): void {
    this.#stage(id, () => undefined, this.#nextStamps(id));
    this.#replica.notify();
  }

  /** Calls the listener when a value arrives from storage or another window. Returns a function that stops it. */
  onReplaced(listener: (id: string) => void): () => void {
    this.#replica.listeners.add(listener);
    return () => this.#replica.listeners.delete(listener);
  }

  #subscribe(): void {
    void this.#replica.version.value;
  }

  #nextStamps(id: string): Stamp[] {
    return joinStamps([this.#backend.nextStamp()], this.#replica.records.get(id)?.stamps ?? []);
  }

  #stage(id: string, read: () => Value | undefined, stamps: Stamp[]): void {
    let value: Value | undefined;
    this.#replica.stage(id, {
      stamps,
      get value(): Value | undefined {
        value ??= read();
        return value;
      },
    });
    void this.load();
    this.#backend.saveSoon();
  }
}

/** This page's copy of one collection, and which of its records the database has yet to get. */
export class Replica {
  readonly name: string;
  readonly options: CollectionOptions;
  readonly records = new Map<string, StoredRecord>();
  /** Counts the changes that readers should react to. */
  readonly version = signal(0);
  readonly listeners = new Set<(id: string) => void>();
  readonly #unsaved = new Map<string, StoredRecord>();

  constructor(name: string, options: CollectionOptions) {
    this.name = name;
    this.options = options;
  }

  unsaved(): Entry[] {
    return [...this.#unsaved].map(([id, record]) => ({ address: [this.name, id], record }));
  }

  /** Records a change made on this page. */
  stage(id: string, record: StoredRecord): void {
    this.records.set(id, record);
    this.#unsaved.set(id, record);
  }

  /** Marks a change as saved, unless the record has changed again since. */
  confirm({ address: [, id], record }: Entry): void {
    if (this.#unsaved.get(id) === record) this.#unsaved.delete(id);
  }

  /** Takes over what the database holds, unless there is an unsaved change. Saving that settles any conflict. */
  receive({ address: [, id], record }: Entry): void {
    if (!this.#unsaved.has(id)) this.#replace(id, record);
  }

  /** Takes over a change from the journal, for this page to save. Returns false if it is saved already. */
  recover(change: Entry): boolean {
    const id = change.address[1];
    const current = this.records.get(id);
    const { record, copy } = settle(current, change, this.options.keepsConflicts);
    if (record === current) return this.#unsaved.has(id);
    if (copy) this.recover(copy);
    // If another window saved this record first, the database settles the conflict and makes the copy.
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
