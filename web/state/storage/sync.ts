// Moves changes between this page's replicas, the database, the journal and other browser tabs.
import { batch } from "@preact/signals";
import * as v from "valibot";
import { addressesIn, commit, countRecordsRead, type Rules, read } from "./database.ts";
import { clearJournal, JOURNAL_PREFIX, readJournal, writeJournal } from "./journal.ts";
import { failure, reportFailure } from "./problem.ts";
import { type Address, addressSchema, type Entry } from "./record.ts";
import type { Replica } from "./replica.ts";

const SAVE_MILLISECONDS = 200;
const LONGEST_POSTPONEMENT_MILLISECONDS = 2000;
const RETRY_MILLISECONDS = 3000;
const PATIENCE_MILLISECONDS = 5000;
/** Long enough for a tab that was only hidden to save its journal itself. */
const RECOVERY_MILLISECONDS = 1000;

const replicas = new Map<string, Replica>();
/** Replicas that may lack something the database has. */
const stale = new Set<Replica>();
let channel: BroadcastChannel | undefined;
let saveTimer: ReturnType<typeof setTimeout> | undefined;
let unsavedSince = 0;
let retryTimer: ReturnType<typeof setTimeout> | undefined;
let recoveryTimer: ReturnType<typeof setTimeout> | undefined;
let lastTurn: Promise<void> = Promise.resolve();

/** Fills the replica and keeps it in step from then on. Never rejects: a failure shows in `storageProblem`. */
export async function load(replica: Replica): Promise<void> {
  channel ??= listen();
  replicas.set(replica.name, replica);
  stale.add(replica);
  await inTurn(readStale);
  recover(replica);
}

export function saveSoon(): void {
  if (saveTimer === undefined) unsavedSince = Date.now();
  saveTimer ??= setTimeout(save, SAVE_MILLISECONDS);
}

/** Moves a save that is due into the next pause, unless it has waited long enough. */
export function postponeSave(): void {
  if (saveTimer === undefined || Date.now() - unsavedSince > LONGEST_POSTPONEMENT_MILLISECONDS) return;
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, SAVE_MILLISECONDS);
}

/** Saves every unsaved change now. False if the database did not take them all. Never rejects. */
export async function save(): Promise<boolean> {
  clearTimeout(saveTimer);
  saveTimer = undefined;
  await inTurn(async () => {
    await readStale();
    await commitWhatFits(unsaved());
    failure.value = undefined;
  });
  return failure.peek() === undefined;
}

/** Like `save`, for many changes at once. A page that is busy drawing them can be closed without an event. */
export function journalAndSave(): Promise<boolean> {
  writeJournal(unsaved());
  return save();
}

/**
 * One exchange with the database at a time, so that an old read never lands after a newer write.
 * A database that another page holds raises no error, so the caller stops waiting while the work goes on.
 */
function inTurn(work: () => Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    let progress = countRecordsRead();
    let timer = setTimeout(checkProgress, PATIENCE_MILLISECONDS);
    function checkProgress(): void {
      if (progress === countRecordsRead()) {
        fail(new DOMException("The database does not answer.", "TimeoutError"));
        resolve();
        return;
      }
      progress = countRecordsRead();
      timer = setTimeout(checkProgress, PATIENCE_MILLISECONDS);
    }

    lastTurn = lastTurn
      .then(work)
      .catch(fail)
      .finally(() => {
        clearTimeout(timer);
        resolve();
      });
  });
}

function fail(error: unknown): void {
  reportFailure(error);
  writeJournal(unsaved());
  clearTimeout(retryTimer);
  retryTimer = setTimeout(save, RETRY_MILLISECONDS);
}

function unsaved(): Entry[] {
  return [...replicas.values()].flatMap((replica) => replica.unsaved());
}

function rulesOf(collection: string): Rules {
  const replica = replicas.get(collection);
  if (!replica) throw new Error(`The collection "${collection}" is not loaded.`);
  return replica.rules;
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
      const stored = (await addressesIn(name)).map(([, id]) => id);
      return [...new Set([...stored, ...records.keys()])].map((id): Address => [name, id]);
    }),
  );
  receive(await read(addresses.flat(), rulesOf));
  for (const replica of reading) stale.delete(replica);
}

/** One oversized record must not hold back the others, least of all a removal that makes room. */
async function commitWhatFits(changes: Entry[]): Promise<void> {
  if (changes.length === 0) return;
  try {
    finishSave(changes, await commit(changes, rulesOf));
  } catch (error) {
    if (changes.length === 1) throw error;
    const outcomes = await Promise.all(changes.map((change) => commit([change], rulesOf).catch(() => [])));
    const saved = changes.filter((_, index) => outcomes[index]?.length);
    if (saved.length > 0) finishSave(saved, outcomes.flat());
    if (saved.length < changes.length) throw error;
  }
}

function finishSave(changes: Entry[], outcome: Entry[]): void {
  for (const change of changes) replicas.get(change.address[0])?.confirm(change);
  clearJournal(changes);
  channel?.postMessage(outcome.map(({ address }) => address));
  receive(outcome);
}

function recover(replica: Replica): void {
  const needless: Entry[] = [];
  batch(() => {
    for (const change of readJournal(replica.name, replica.rules)) {
      if (replica.recover(change)) saveSoon();
      else needless.push(change);
    }
  });
  if (needless.length > 0) clearJournal(needless);
}

function recoverAll(): void {
  batch(() => replicas.forEach(recover));
}

/** Each item that another page journals raises an event, and one look at the journal serves them all. */
function recoverSoon(): void {
  clearTimeout(recoveryTimer);
  recoveryTimer = setTimeout(recoverAll, RECOVERY_MILLISECONDS);
}

/** False if something the user wrote is now held by this page alone. */
function secure(): boolean {
  const changes = unsaved();
  if (changes.length === 0) return true;
  const atRisk = writeJournal(changes);
  void save();
  return !atRisk.some(isUsersWork);
}

/** A starting value, such as the tour, has no stamps. */
function isUsersWork({ address, record }: Entry): boolean {
  return rulesOf(address[0]).keepsConflicts && record.stamps.length > 0;
}

function follow({ data }: MessageEvent<unknown>): void {
  if (!v.is(v.array(addressSchema), data)) return;
  const addresses = data.filter(([collection]) => replicas.has(collection));
  void inTurn(async () => receive(await read(addresses, rulesOf)));
}

function listen(): BroadcastChannel {
  document.addEventListener("visibilitychange", secure);
  window.addEventListener("pagehide", secure);
  window.addEventListener("beforeunload", (event) => {
    if (!secure()) event.preventDefault();
  });
  window.addEventListener("pageshow", (event) => {
    if (!event.persisted) return;
    for (const replica of replicas.values()) stale.add(replica);
    void save();
    recoverAll();
  });
  window.addEventListener("storage", ({ key, newValue }) => {
    if (newValue !== null && key?.startsWith(JOURNAL_PREFIX)) recoverSoon();
  });
  const opened = new BroadcastChannel("searchpad:records:1");
  opened.addEventListener("message", follow);
  return opened;
}
