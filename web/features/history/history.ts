import { batch, computed, type ReadonlySignal } from "@preact/signals";
import * as v from "valibot";
import { removeAuthorization } from "../../../core/language/requests.ts";
import type { Workspace } from "../../../core/sharing/workspace.ts";
import { createId } from "../../storage/collection.ts";
import type { BrowserStorage } from "../../storage/storage.ts";

export const ENTRIES_KEPT = 500;
// Lengths are in characters.
const LONGEST_REQUEST = 1_000_000;
/** Requests up to this length are always kept whole. Longer ones share `ROOM_FOR_LONG_REQUESTS`. */
const SHORT_REQUEST = 20_000;
const ROOM_FOR_LONG_REQUESTS = 20_000_000;
const TITLE_LENGTH = 300;
const LAST_DATE = 8.64e15;

const historyEntrySchema = v.looseObject({
  /** The request as typed. Missing if it was too long to keep: a part of a request is never stored. */
  text: v.optional(v.string()),
  /** The start of its first line, to be shown and never to be run. */
  title: v.string(),
  /** The host's id. Earlier releases stored its URL, which is the same except for the sandbox. */
  host: v.optional(v.string()),
  /** Missing if no response came. */
  status: v.optional(v.pipe(v.number(), v.integer())),
  /** What became of the request, where the status is missing or would mislead. */
  label: v.optional(v.string()),
  /** The colour of the label or status. Earlier releases stored none. */
  tone: v.optional(v.string()),
  milliseconds: v.pipe(v.number(), v.finite()),
  time: v.pipe(v.number(), v.minValue(0), v.maxValue(LAST_DATE)),
});

type HistoryEntry = Workspace["history"][number];
export type HistoryRow = HistoryEntry & { id: string };
type Outcome = Pick<HistoryEntry, "status" | "label" | "tone" | "milliseconds">;

/** An entry says this until its request ends, and for good if the page is closed before then. */
const UNFINISHED: Outcome = { label: "Outcome unknown", tone: "warning", milliseconds: 0 };

export interface RequestHistory {
  /** Newest first. Complete once `load` has resolved. */
  readonly rows: ReadonlySignal<HistoryRow[]>;
  load(): Promise<void>;
  /** Records a request that is about to leave, unless recording is off. Returns a way to record its outcome. */
  record(request: { text: string; host?: string; time: number }): (outcome: Outcome) => void;
  /** Waits until what was recorded would survive a crash. It does not wait for storage that is failing. */
  save(): Promise<void>;
  clear(): Promise<void>;
  /** Adds the entries that are not there yet, latest first, while there is room. It pushes none out. */
  import(entries: readonly HistoryEntry[]): Promise<{ added: number; leftOut: number }>;
}

export function createHistory(storage: BrowserStorage, isRecording: ReadonlySignal<boolean>): RequestHistory {
  // Each request is a record of its own, so that any number of windows can add at once.
  const stored = storage.collection<HistoryEntry>("history", historyEntrySchema);
  const allRows = computed(() =>
    stored.list().sort((left, right) => right.time - left.time || (left.id < right.id ? 1 : -1)),
  );
  const rows = computed(() => allRows.value.slice(0, ENTRIES_KEPT));
  let added = 0;
  let isTrimDue = false;
  stored.onReplaced(trimSoon);

  function add({ text, ...facts }: HistoryEntry): string {
    // While saving fails, changes wait in the small journal, whose room is for what the user types.
    const longest = storage.error.peek() ? SHORT_REQUEST : LONGEST_REQUEST;
    const kept = text && text.length <= longest ? text : undefined;
    added += 1;
    // The count orders the requests of one millisecond.
    const id = `${String(added).padStart(9, "0")}-${createId()}`;
    stored.set(id, { text: kept, ...facts });
    trimSoon();
    return id;
  }

  function trimSoon(): void {
    if (isTrimDue) return;
    isTrimDue = true;
    queueMicrotask(() => batch(trim));
  }

  /** Every window sorts the entries in the same order, so all of them drop the same ones. */
  function trim(): void {
    isTrimDue = false;
    let room = ROOM_FOR_LONG_REQUESTS;
    for (const [index, { id, text = "", ...rest }] of allRows.peek().entries()) {
      if (index >= ENTRIES_KEPT) stored.remove(id);
      else if (text.length > SHORT_REQUEST) {
        room -= text.length;
        if (room < 0) stored.set(id, rest);
      }
    }
  }

  return {
    rows,
    load: () => stored.load(),
    record(request) {
      if (!isRecording.peek()) return () => undefined;
      const text = removeAuthorization(request.text);
      const [line = ""] = text.slice(0, TITLE_LENGTH).split(/[\r\n]/, 1);
      // The title is copied, because a slice would keep the whole of a huge text in memory.
      const id = add({ ...request, ...UNFINISHED, text, title: [...line].join("") });
      return (outcome) => {
        // An entry that was cleared meanwhile stays cleared.
        const entry = stored.get(id);
        if (entry) stored.set(id, { ...entry, label: undefined, ...outcome });
      };
    },
    async save() {
      if (isRecording.peek() && !storage.error.peek()) await storage.save();
    },
    async clear() {
      await stored.load();
      batch(() => {
        for (const id of stored.ids()) stored.remove(id);
      });
      await storage.save();
    },
    async import(entries) {
      await stored.load();
      const toKey = ({ time, host, title }: HistoryEntry): string => JSON.stringify([time, host, title]);
      const present = new Set(rows.peek().map(toKey));
      const fresh = entries.filter((entry) => !present.has(toKey(entry)));
      const latest = fresh
        .sort((left, right) => right.time - left.time)
        .slice(0, ENTRIES_KEPT - rows.peek().length);
      batch(() => {
        for (const entry of latest.toReversed()) {
          add({ ...entry, text: entry.text && removeAuthorization(entry.text) });
        }
      });
      return { added: latest.length, leftOut: fresh.length - latest.length };
    },
  };
}
