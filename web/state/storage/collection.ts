import type * as v from "valibot";
import { joinStamps, type Stamp } from "./record.ts";
import { Replica } from "./replica.ts";
import { load, saveSoon } from "./sync.ts";

const writer = newId();
let sequence = 0;

/** 96 random bits. `crypto.randomUUID` is missing on a page served over plain HTTP. */
export function newId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Values by id: validated when read, saved as they change, journalled when the page closes and shared
 * live with other browser tabs. Reading inside an effect or component subscribes to the collection.
 * Values must survive JSON. Describe objects with `looseObject`, and spread the old value when you
 * change one, so that fields of a later release are kept. Make one instance for each name.
 */
export class Collection<Value> {
  readonly #replica: Replica;
  #loading: Promise<void> | undefined;

  constructor(name: string, schema: v.GenericSchema<Value>, { keepsConflicts = false } = {}) {
    this.#replica = new Replica(name, { schema, keepsConflicts });
  }

  /** Reads the stored values, once. Until it resolves, only values set on this page are there. */
  load(): Promise<void> {
    this.#loading ??= load(this.#replica);
    return this.#loading;
  }

  ids(): string[] {
    this.#subscribe();
    return [...this.#replica.records].filter(([, record]) => record.value !== undefined).map(([id]) => id);
  }

  get(id: string): Value | undefined {
    this.#subscribe();
    return this.#replica.records.get(id)?.value as Value | undefined;
  }

  set(id: string, value: Value): void {
    this.#stage(id, () => value, this.#nextStamps(id));
    this.#replica.notify();
  }

  /** For keystrokes: `read` runs at most once, when the value is needed, and subscribers are not woken. */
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

  /** Hears of values that came from storage or another browser tab. Returns a way to stop. */
  onReplaced(listener: (id: string) => void): () => void {
    this.#replica.listeners.add(listener);
    return () => this.#replica.listeners.delete(listener);
  }

  #subscribe(): void {
    void this.#replica.version.value;
  }

  #nextStamps(id: string): Stamp[] {
    sequence += 1;
    return joinStamps([{ writer, sequence }], this.#replica.records.get(id)?.stamps ?? []);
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
    saveSoon();
  }
}
