import { effect, type Signal, signal, untracked } from "@preact/signals";
import * as v from "valibot";
import type { BrowserStorage } from "./storage.ts";

/** Signals that are saved when set. Each holds its fallback until `load` resolves, or if the stored value is invalid. */
export interface Preferences {
  load(): Promise<void>;
  /** A preference that is the same in every window. */
  shared<Value>(name: string, fallback: Value, schema: v.GenericSchema<Value>): Signal<Value>;
  /** A preference that each window has for itself. It survives a reload, and a new window starts with the latest choice. */
  perWindow<Value>(name: string, fallback: Value, schema: v.GenericSchema<Value>): Signal<Value>;
  /** Sets a shared preference that the user has never set, if the value is valid. True if that changed it. */
  offer(name: string, value: unknown): boolean;
}

export function createPreferences(storage: BrowserStorage): Preferences {
  const stored = storage.collection("preferences", v.unknown());
  const isLoaded = signal(false);
  const shared = new Map<string, { current: Signal<unknown>; schema: v.GenericSchema }>();

  /** `followsStorage` says whether a value from storage or from another window is taken over. */
  function bind<Value>(
    name: string,
    validate: (value: unknown) => Value,
    start: unknown,
    followsStorage: () => boolean,
  ): Signal<Value> {
    let known = validate(start);
    const current = signal(known);
    stored.onReplaced((id) => {
      if (id !== name || !followsStorage()) return;
      known = validate(stored.get(name));
      current.value = known;
    });
    effect(() => {
      if (Object.is(current.value, known)) return;
      known = current.value;
      untracked(() => stored.set(name, known));
    });
    return current;
  }

  return {
    async load() {
      await stored.load();
      isLoaded.value = true;
    },
    shared(name, fallback, schema) {
      const start = untracked(() => stored.get(name));
      const current = bind(name, createValidator(schema, fallback), start, () => true);
      shared.set(name, { current, schema });
      return current;
    },
    perWindow(name, fallback, schema) {
      const key = `searchpad:preference:${name}`;
      const own = readSession(key);
      const hasOwn = own !== undefined && v.is(schema, own.value);
      const start = hasOwn ? own.value : untracked(() => stored.get(name));
      const current = bind(name, createValidator(schema, fallback), start, () => !hasOwn && !isLoaded.peek());
      effect(() => {
        if (isLoaded.value) writeSession(key, current.value);
      });
      return current;
    },
    offer(name, value) {
      const target = shared.get(name);
      if (!target || stored.get(name) !== undefined || !v.is(target.schema, value)) return false;
      if (target.current.peek() === value) return false;
      target.current.value = value;
      return true;
    },
  };
}

function createValidator<Value>(schema: v.GenericSchema<Value>, fallback: Value): (value: unknown) => Value {
  return (value) => (value !== undefined && v.is(schema, value) ? value : fallback);
}

function readSession(key: string): { value?: unknown } | undefined {
  try {
    const content: unknown = JSON.parse(sessionStorage.getItem(key) ?? "null");
    return v.is(v.object({ value: v.optional(v.unknown()) }), content) ? content : undefined;
  } catch {
    return undefined;
  }
}

function writeSession(key: string, value: unknown): void {
  try {
    sessionStorage.setItem(key, JSON.stringify({ value }));
  } catch {
    // A reload then starts from the latest choice of any window.
  }
}
