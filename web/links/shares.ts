import {
  MAX_SHARE_BYTES,
  parseShare,
  SHARE_TOO_LARGE,
  type Share,
  type ShareDraft,
  type ShareReceipt,
} from "../../core/share.ts";
import { isShareId } from "../../core/share-id.ts";
import { callWorker, messageOf } from "../api/worker.ts";
import { ownShares } from "../state/own-shares.ts";
import { PassingFailure } from "./passing-failure.ts";

const TIMEOUT_SECONDS = 30;

/** Stores a share, keeps its delete token in this browser, and returns its short link. */
export async function createShare(draft: ShareDraft): Promise<string> {
  const body = new Blob([JSON.stringify(draft)], { type: "application/json" });
  if (body.size > MAX_SHARE_BYTES) throw new Error(SHARE_TOO_LARGE);
  const { id, deleteToken } = await exchange<ShareReceipt>("/api/shares", { method: "POST", body });
  ownShares.set(id, { deleteToken, createdAt: Date.now() });
  // Behind a reverse proxy, the address that the Worker saw is not the one that people use.
  return new URL(`/s/${id}`, location.origin).href;
}

export async function fetchShare(id: string): Promise<Share> {
  if (!isShareId(id)) {
    throw new Error(
      "This share was not found: the link is incomplete or mistyped. Copy the whole link again.",
    );
  }
  // Even "not found" can pass: a new share takes a while to reach every location.
  const fields = await exchange(`/api/shares/${id}`).catch((cause: unknown) => {
    throw new PassingFailure(messageOf(cause), { cause });
  });
  try {
    return parseShare(fields);
  } catch (cause) {
    throw new PassingFailure(`This share did not open: ${messageOf(cause)}.`, { cause });
  }
}

async function exchange<Reply>(path: string, init?: RequestInit): Promise<Reply> {
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    const response = await callWorker(path, { ...init, signal });
    return await response.json();
  } catch (cause) {
    if (!signal.aborted) throw cause;
    throw new Error(`The Searchpad server did not answer within ${TIMEOUT_SECONDS} seconds.`, { cause });
  }
}
