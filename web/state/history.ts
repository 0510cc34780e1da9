import { batch, computed, type ReadonlySignal } from "@preact/signals";
import * as v from "valibot";
import { withoutAuthorization } from "../../core/language/authorization.ts";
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
  /** The host's id. Earlier releases stored its URL, which is the same except for the sandbox. */
  host?: string;
  /** Missing if no response came. */
  status?: number;
  /** What became of the request, where the status is missing or would mislead. */
  label?: string;
  /** The colour of the label or status. Earlier releases stored none. */
  tone?: string;
  milliseconds: number;
  time: number;
}

type Ending = Pick<HistoryEntry, "status" | "label" | "tone" | "milliseconds">;

/** What an entry says until its request ends, and for good if the page does not live to see that. */
const UNFINISHED: Ending = { label: "Outcome unknown", tone: "warning", milliseconds: 0 };

export interface HistoryRow extends HistoryEntry {
  id: string;
}

const historyEntrySchema: v.GenericSchema<HistoryEntry> = v.looseObject({
  text: v.optional(v.string()),
  title: v.string(),
  host: v.optional(v.string()),
  status: v.optional(v.pipe(v.number(), v.integer())),
  label: v.optional(v.string()),
  tone: v.optional(v.string()),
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

/** Records a request that is about to leave, unless the setting is off. Returns a way to record its ending. */
export function recordRequest(request: {
  text: string;
  host?: string;
  time: number;
}): (ending: Ending) => void {
  if (!recordHistory.peek()) return () => undefined;
  const text = withoutAuthorization(request.text);
  const [line = ""] = text.slice(0, TITLE_LENGTH).split(/[\r\n]/, 1);
  // A copy, because a slice would keep the whole of a huge text in memory.
  const id = add({ ...request, ...UNFINISHED, text, title: [...line].join("") });
  return (ending) => {
    // An entry that was cleared meanwhile stays cleared.
    const entry = stored.get(id);
    if (entry) stored.set(id, { ...entry, label: undefined, ...ending });
  };
}

/** Waits until what was recorded would survive a crash. It does not wait for storage that is failing. */
export async function saveHistory(): Promise<void> {
  if (recordHistory.peek() && !failure.peek()) await save();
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

function add({ text, ...facts }: HistoryEntry): string {
  // While saving fails, changes wait in the small journal, whose room is for what the user types.
  const longest = failure.peek() ? SHORT_REQUEST : LONGEST_REQUEST;
  const kept = text && text.length <= longest ? text : undefined;
  added += 1;
  // The count orders the requests of one millisecond.
  const id = `${String(added).padStart(9, "0")}-${newId()}`;
  stored.set(id, { text: kept, ...facts });
  trimSoon();
  return id;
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
