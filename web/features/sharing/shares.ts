import * as v from "valibot";
import {
  MAX_SHARE_BYTES,
  parseShare,
  SHARE_NOT_FOUND,
  SHARE_TOO_LARGE,
  type Share,
  type ShareDraft,
  type ShareReceipt,
} from "../../../core/sharing/share.ts";
import { isNewShareId, isShareId } from "../../../core/sharing/share-id.ts";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce, type WorkerClient, WorkerError } from "../../api/worker.ts";
import type { Collection } from "../../storage/collection.ts";
import type { BrowserStorage } from "../../storage/storage.ts";
import type { Notice, Notices } from "../../ui/notices.ts";
import { RetryableError } from "./links.ts";

const TIMEOUT_SECONDS = 30;
const LABEL_CHARACTERS = 200;
/** KV caches a missing key for a minute, so the last try has to come later than that. */
const WAIT_SECONDS = 75;
const RETRY_MS = 5000;

const WAITING: Notice = {
  kind: "error",
  message: `This share was not found yet. It is new, and can take a minute to reach this location, so Searchpad keeps trying for ${WAIT_SECONDS} seconds. You can edit meanwhile.`,
};

const ownShareSchema = v.looseObject({
  deleteToken: v.string(),
  createdAt: v.number(),
  /** Its title, or the first line of its text. */
  label: v.optional(v.string()),
  expiresAt: v.optional(v.number()),
});

export type OwnShare = v.InferOutput<typeof ownShareSchema>;

export interface ShareDependencies {
  worker: WorkerClient;
  storage: BrowserStorage;
}

/** The shares made in this browser, by id. The server gives out a delete token only once. */
export function openOwnShares(storage: BrowserStorage): Collection<OwnShare> {
  return storage.collection("shares", ownShareSchema);
}

/** Behind a reverse proxy, the address that the Worker saw is not the one that people use. */
export function formatShortLink(id: string): string {
  return new URL(`/s/${id}`, location.origin).href;
}

/** Stores a share, keeps its delete token in this browser, and returns its id. */
export async function createShare(
  { worker, storage }: ShareDependencies,
  draft: ShareDraft,
): Promise<string> {
  const body = new Blob([JSON.stringify(draft)], { type: "application/json" });
  if (body.size > MAX_SHARE_BYTES) throw new Error(SHARE_TOO_LARGE);
  const { id, deleteToken } = await fetchJson<ShareReceipt>(worker, "/api/shares", { method: "POST", body });
  const createdAt = Date.now();
  const label = (draft.title ?? /\S.*/.exec(draft.text)?.[0])?.slice(0, LABEL_CHARACTERS);
  const expiresAt = draft.expiresIn && createdAt + draft.expiresIn * 1000;
  openOwnShares(storage).set(id, { deleteToken, createdAt, label, expiresAt });
  return id;
}

/** Deletes one of this browser's shares. The token is forgotten only once the share is known to be gone. */
export async function deleteShare({ worker, storage }: ShareDependencies, id: string): Promise<void> {
  const ownShares = openOwnShares(storage);
  const own = ownShares.get(id);
  if (!own) return;
  try {
    const headers = { "x-delete-token": own.deleteToken };
    await fetchJson(worker, `/api/shares/${id}`, { method: "DELETE", headers });
  } catch (cause) {
    if (!isNotFound(cause)) throw cause;
    if (isTooNew(id, cause)) {
      throw new Error("This share is too new to be found from here. Try again in a few minutes.", { cause });
    }
  }
  ownShares.remove(id);
}

export async function fetchShare(worker: WorkerClient, notices: Notices, id: string): Promise<Share> {
  if (!isShareId(id)) throw new Error(SHARE_NOT_FOUND.mistyped);
  const read = (): Promise<unknown> => fetchJson(worker, `/api/shares/${id}`);
  const fields = await waitForShare(id, read, notices).catch((cause: unknown) => {
    if (isGone(cause)) throw cause;
    // An old id without a record is almost certainly gone, so the user is not told to reload.
    const suggestsReload = !isNotFound(cause) || isTooNew(id, cause);
    throw new RetryableError(describeError(cause), { cause, suggestsReload });
  });
  try {
    return parseShare(fields);
  } catch (cause) {
    throw new RetryableError(`This share did not open: ${describeError(cause)}.`, { cause });
  }
}

/** Reads a share. While it may be too new to have reached this location, says so and reads it again. */
async function waitForShare(id: string, read: () => Promise<unknown>, notices: Notices): Promise<unknown> {
  const deadline = Date.now() + WAIT_SECONDS * 1000;
  try {
    return await read();
  } catch (error) {
    if (!isTooNew(id, error)) throw error;
  }

  const typing = new AbortController();
  for (const type of ["keydown", "input", "paste"]) {
    addEventListener(type, () => typing.abort(), { capture: true, signal: typing.signal });
  }
  notices.notify(WAITING);
  try {
    const fields = await readUntil(deadline, id, read).finally(() => notices.dismiss(WAITING));
    // If the user is typing, a tab that opened by itself would take the keystrokes.
    if (typing.signal.aborted) await askToOpen(notices);
    return fields;
  } finally {
    typing.abort();
  }
}

async function readUntil(deadline: number, id: string, read: () => Promise<unknown>): Promise<unknown> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    try {
      return await read();
    } catch (error) {
      if (!isTooNew(id, error) || Date.now() >= deadline) throw error;
    }
  }
}

function askToOpen({ notify }: Notices): Promise<void> {
  const message = "The share has arrived.";
  return new Promise((run) =>
    notify({ kind: "info", stays: true, message, action: { label: "Open it", run } }),
  );
}

/** Whether the share may only be too new to be found. Either the server's clock or the browser's may say so. */
function isTooNew(id: string, error: unknown): boolean {
  return isNotFound(error) && !isGone(error) && (error.message === SHARE_NOT_FOUND.new || isNewShareId(id));
}

/** Whether the server knows that the share has expired or was deleted. */
function isGone(error: unknown): boolean {
  const { expired, deleted } = SHARE_NOT_FOUND;
  return isNotFound(error) && (error.message === expired || error.message === deleted);
}

function isNotFound(error: unknown): error is WorkerError {
  return error instanceof WorkerError && error.code === "share_not_found";
}

function fetchJson<Body>(worker: WorkerClient, path: string, init?: RequestInit): Promise<Body> {
  return worker.withSignIn(async () => {
    // Each attempt has its own timeout, so the time spent signing in does not count.
    const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
    try {
      return await readJson<Body>(await callWorkerOnce(path, { ...init, signal }));
    } catch (cause) {
      if (!signal.aborted) throw cause;
      throw new Error(`The Searchpad server did not answer within ${TIMEOUT_SECONDS} seconds.`, { cause });
    }
  }, init?.method);
}

async function readJson<Body>(response: Response): Promise<Body> {
  const text = await response.text().catch((cause: unknown) => {
    throw new Error("The connection to the Searchpad server broke during its response.", { cause });
  });
  try {
    return JSON.parse(response.status === 204 ? "null" : text);
  } catch (cause) {
    throw new Error("Something other than Searchpad responded, perhaps a sign-in page.", { cause });
  }
}
