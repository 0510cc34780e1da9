import { batch, computed, type ReadonlySignal } from "@preact/signals";
import * as v from "valibot";
import { withoutAuthorization } from "../../core/language/authorization.ts";
import { type Answered, onAnswered } from "./results.ts";
import { recordHistory } from "./settings.ts";
import { Collection, newId } from "./storage/collection.ts";
import { failure } from "./storage/problem.ts";
import { save } from "./storage/sync.ts";

export const ENTRIES_KEPT = 500;
// Lengths are in characters.
const LONGEST_REQUEST = 1_000_000;
/** Requests up to this length are always kept whole. Longer ones share `ROOM_FOR_LONG_REQUESTS`. */
const SHORT_REQUEST = 20_000;
const ROOM_FOR_LONG_REQUESTS = 20_000_000;
const TITLE_LENGTH = 300;
const LAST_DATE = 8.64e15;

export interface HistoryEntry {
  /** The request as typed. Missing if it was too long to keep: a part of a request is never stored. */
  text?: string;
  /** The start of its first line, to be shown and never to be run. */
  title: string;
  host?: string;
  /** Missing if the cluster gave no answer. */
  status?: number;
  milliseconds: number;
  time: number;
}

export interface HistoryRow extends HistoryEntry {
  id: string;
}

const historyEntrySchema: v.GenericSchema<HistoryEntry> = v.looseObject({
  text: v.optional(v.string()),
  title: v.string(),
  host: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer())),
  milliseconds: v.pipe(v.number(), v.finite()),
  time: v.pipe(v.number(), v.minValue(0), v.maxValue(LAST_DATE)),
});

// A record a request, so that any number of browser tabs can add at once. Read only when first needed.
const stored = new Collection("history", historyEntrySchema);
let added = 0;
let isTrimDue = false;

stored.onReplaced(trimSoon);

const everyRow = computed(() =>
  stored
    .ids()
    .flatMap((id) => {
      const entry = stored.get(id);
      return entry ? { ...entry, id } : [];
    })
    .sort((left, right) => right.time - left.time || (left.id < right.id ? 1 : -1)),
);

/** Newest first. Complete once `loadHistory` has resolved. */
export const historyRows: ReadonlySignal<HistoryRow[]> = computed(() =>
  everyRow.value.slice(0, ENTRIES_KEPT),
);

export function loadHistory(): Promise<void> {
  return stored.load();
}

/** From now on, records each request that ends, unless the setting is off. */
export function keepHistory(): void {
  onAnswered((request) => {
    if (recordHistory.peek()) recordRequest(request);
  });
}

function recordRequest(request: Answered): void {
  const text = withoutAuthorization(request.text);
  const [line = ""] = text.slice(0, TITLE_LENGTH).split(/[\r\n]/, 1);
  // A copy, because a slice would keep the whole of a huge text in memory.
  add({ ...request, text, title: [...line].join("") });
}

export async function clearHistory(): Promise<void> {
  await stored.load();
  batch(() => {
    for (const id of stored.ids()) stored.remove(id);
  });
  await save();
}

/** For an export, newest first. */
export async function exportHistory(): Promise<HistoryEntry[]> {
  await stored.load();
  return historyRows.peek().map(({ id: _, ...entry }) => entry);
}

/** Adds what is not there yet. The latest of both are kept. */
export async function importHistory(entries: readonly HistoryEntry[]): Promise<void> {
  const keyOf = ({ time, host, title }: HistoryEntry): string => JSON.stringify([time, host, title]);
  const present = new Set((await exportHistory()).map(keyOf));
  const latest = entries.toSorted((left, right) => right.time - left.time).slice(0, ENTRIES_KEPT);
  batch(() => {
    for (const entry of latest.reverse()) {
      if (!present.has(keyOf(entry))) add({ ...entry, text: entry.text && withoutAuthorization(entry.text) });
    }
  });
}

function add({ text, title, host, status, milliseconds, time }: HistoryEntry): void {
  // While saving fails, changes wait in the small journal, whose room is for what the user types.
  const longest = failure.peek() ? SHORT_REQUEST : LONGEST_REQUEST;
  const kept = text && text.length <= longest ? text : undefined;
  added += 1;
  // The count orders the requests of one millisecond.
  const id = `${String(added).padStart(9, "0")}-${newId()}`;
  stored.set(id, { text: kept, title, host, status, milliseconds, time });
  trimSoon();
}

function trimSoon(): void {
  if (isTrimDue) return;
  isTrimDue = true;
  queueMicrotask(() => batch(trim));
}

/** Every browser tab sorts alike, so none drops what another would keep once they have heard of each other. */
function trim(): void {
  isTrimDue = false;
  let room = ROOM_FOR_LONG_REQUESTS;
  for (const [index, { id, text = "", ...rest }] of everyRow.peek().entries()) {
    if (index >= ENTRIES_KEPT) stored.remove(id);
    else if (text.length > SHORT_REQUEST) {
      room -= text.length;
      if (room < 0) stored.set(id, rest);
    }
  }
}
