import { effect, type Signal, signal, untracked } from "@preact/signals";
import * as v from "valibot";
import { Collection } from "./storage/collection.ts";
import { parseJson } from "./storage/journal.ts";

const stored = new Collection("preferences", v.unknown());
const isLoaded = signal(false);
const shared = new Map<string, { current: Signal<unknown>; schema: v.GenericSchema }>();

export async function loadPreferences(): Promise<void> {
  await stored.load();
  isLoaded.value = true;
}

/**
 * A signal that is saved when set, and is the same in every browser tab. It holds `fallback` until the
 * workspace has loaded, and whenever the stored value does not fit the schema.
 */
export function preference<Value>(
  name: string,
  fallback: Value,
  schema: v.GenericSchema<Value>,
): Signal<Value> {
  const current = bind(name, fallback, schema, { follows: () => true });
  shared.set(name, { current, schema });
  return current;
}

/** Sets a preference that the user has never set, if the value fits. True if that changed it. */
export function offerPreference(name: string, value: unknown): boolean {
  const target = shared.get(name);
  if (!target || stored.get(name) !== undefined || !v.is(target.schema, value)) return false;
  if (target.current.peek() === value) return false;
  target.current.value = value;
  return true;
}

/**
 * A preference that each browser tab has for itself, such as the host that requests go to. It survives
 * a reload, and a new browser tab starts with the latest choice.
 */
export function windowPreference<Value>(
  name: string,
  fallback: Value,
  schema: v.GenericSchema<Value>,
): Signal<Value> {
  const key = `searchpad:preference:${name}`;
  const own = readSession(key);
  const hasOwn = own !== undefined && v.is(schema, own.value);
  const current = bind(name, fallback, schema, {
    follows: () => !hasOwn && !isLoaded.peek(),
    start: hasOwn ? own : undefined,
  });
  effect(() => {
    if (isLoaded.value) writeSession(key, current.value);
  });
  return current;
}

interface Binding {
  /** Whether a value from storage or another browser tab is taken over. */
  follows: () => boolean;
  start?: { value?: unknown };
}

function bind<Value>(
  name: string,
  fallback: Value,
  schema: v.GenericSchema<Value>,
  { follows, start }: Binding,
): Signal<Value> {
  const checked = (value: unknown): Value => (value !== undefined && v.is(schema, value) ? value : fallback);
  let known = checked(start ? start.value : untracked(() => stored.get(name)));
  const current = signal(known);
  stored.onReplaced((id) => {
    if (id !== name || !follows()) return;
    known = checked(stored.get(name));
    current.value = known;
  });
  effect(() => {
    if (Object.is(current.value, known)) return;
    known = current.value;
    untracked(() => stored.set(name, known));
  });
  return current;
}

function readSession(key: string): { value?: unknown } | undefined {
  try {
    const content = parseJson(sessionStorage.getItem(key) ?? "");
    return v.is(v.object({ value: v.optional(v.unknown()) }), content) ? content : undefined;
  } catch {
    return undefined;
  }
}

function writeSession(key: string, value: unknown): void {
  try {
    sessionStorage.setItem(key, JSON.stringify({ value }));
  } catch {
    // A reload then starts from the latest choice of any browser tab.
  }
}
