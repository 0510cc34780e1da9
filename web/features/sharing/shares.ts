import {
  MAX_SHARE_BYTES,
  parseShare,
  SHARE_NOT_FOUND,
  SHARE_TOO_LARGE,
  type Share,
  type ShareDraft,
  type ShareReceipt,
} from "../../../core/sharing/share.ts";
import { isShareId } from "../../../core/sharing/share-id.ts";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce } from "../../api/worker.ts";
import { withSignIn } from "../../state/worker.ts";
import { isGone, isMiss, mayArrive, onArrival } from "./arrival.ts";
import { ownShares } from "./own-shares.ts";
import { PassingFailure } from "./passing-failure.ts";

const TIMEOUT_SECONDS = 30;
const LABEL_CHARACTERS = 200;

/** Stores a share, keeps its delete token in this browser, and returns its id. */
export async function createShare(draft: ShareDraft): Promise<string> {
  const body = new Blob([JSON.stringify(draft)], { type: "application/json" });
  if (body.size > MAX_SHARE_BYTES) throw new Error(SHARE_TOO_LARGE);
  const { id, deleteToken } = await exchange<ShareReceipt>("/api/shares", { method: "POST", body });
  const createdAt = Date.now();
  const label = (draft.title ?? /\S.*/.exec(draft.text)?.[0])?.slice(0, LABEL_CHARACTERS);
  const expiresAt = draft.expiresIn && createdAt + draft.expiresIn * 1000;
  ownShares.set(id, { deleteToken, createdAt, label, expiresAt });
  return id;
}

/** Behind a reverse proxy, the address that the Worker saw is not the one that people use. */
export function shortLinkOf(id: string): string {
  return new URL(`/s/${id}`, location.origin).href;
}

/** Deletes one of this browser's shares. The token is forgotten only once the share is known to be gone. */
export async function deleteShare(id: string): Promise<void> {
  const own = ownShares.get(id);
  if (!own) return;
  try {
    await exchange(`/api/shares/${id}`, { method: "DELETE", headers: { "x-delete-token": own.deleteToken } });
  } catch (cause) {
    if (!isMiss(cause)) throw cause;
    if (mayArrive(id, cause)) {
      throw new Error("This share is too new to be found from here. Try again in a few minutes.", { cause });
    }
  }
  ownShares.remove(id);
}

export async function fetchShare(id: string): Promise<Share> {
  if (!isShareId(id)) throw new Error(SHARE_NOT_FOUND.mistyped);
  const fields = await onArrival(id, () => exchange(`/api/shares/${id}`)).catch((cause: unknown) => {
    if (isGone(cause)) throw cause;
    // An old id without a record is all but certainly gone, so the link stays without advice to reload.
    const isHopeless = isMiss(cause) && !mayArrive(id, cause);
    throw new PassingFailure(describeError(cause), { cause, isHopeless });
  });
  try {
    return parseShare(fields);
  } catch (cause) {
    throw new PassingFailure(`This share did not open: ${describeError(cause)}.`, { cause });
  }
}

/** The time spent signing in does not count towards the timeout. */
function exchange<Reply>(path: string, init?: RequestInit): Promise<Reply> {
  return withSignIn(() => exchangeOnce<Reply>(path, init), init?.method);
}

async function exchangeOnce<Reply>(path: string, init?: RequestInit): Promise<Reply> {
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    const response = await callWorkerOnce(path, { ...init, signal });
    return await replyIn(response);
  } catch (cause) {
    if (!signal.aborted) throw cause;
    throw new Error(`The Searchpad server did not answer within ${TIMEOUT_SECONDS} seconds.`, { cause });
  }
}

async function replyIn<Reply>(response: Response): Promise<Reply> {
  const text = await response.text().catch((cause: unknown) => {
    throw new Error("The connection to the Searchpad server broke during its answer.", { cause });
  });
  try {
    return JSON.parse(response.status === 204 ? "null" : text);
  } catch (cause) {
    throw new Error("Something other than Searchpad answered, perhaps a sign-in page.", { cause });
  }
}
