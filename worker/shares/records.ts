import * as v from "valibot";
import { Refusal } from "../../core/cluster/errors.ts";
import { parseShare, SHARE_NOT_FOUND, type Share } from "../../core/sharing/share.ts";
import { isNewShareId, isShareId, PROPAGATION_SECONDS } from "../../core/sharing/share-id.ts";
import type { ShareStore } from "../environment.ts";

/** In KV it is one JSON object: the share's own fields and `deleteTokenHash`. */
export interface ShareRecord {
  share: Share;
  deleteTokenHash: string;
}

/** A new id without a key is reported as "not here yet", so every key lasts until its id is no longer new. */
const SHORTEST_KEY_SECONDS = 2 * PROPAGATION_SECONDS;
/** Replaces a share that is deleted while its id is new. */
const DELETED = '{"deleted":true}';
const TOKEN_BYTES = 24;

const hashSchema = v.object({ deleteTokenHash: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)) });

/** Never read the key first: KV would cache the miss, and the new link would fail for a minute. */
export async function writeRecord(kv: ShareStore, id: string, record: ShareRecord): Promise<void> {
  const { share, deleteTokenHash } = record;
  const expirationTtl = share.expiresAt
    ? Math.max(SHORTEST_KEY_SECONDS, (Date.parse(share.expiresAt) - Date.parse(share.createdAt)) / 1000)
    : undefined;
  await callStore("save this share", "Use the self-contained link instead, or try again later.", () =>
    kv.put(toKey(id), JSON.stringify({ ...share, deleteTokenHash }), { expirationTtl }),
  );
}

export async function readRecord(kv: ShareStore, id: string): Promise<ShareRecord> {
  if (!isShareId(id)) throw notFound("mistyped");
  const stored = await callStore("read this share", "Try again later.", () => kv.get(toKey(id)));
  if (stored === null) throw notFound(isNewShareId(id) ? "new" : "old");
  if (stored === DELETED) throw notFound("deleted");
  const record = parseRecord(stored);
  // A key can outlast its share, and KV can serve a cached value after the key has expired.
  if (record.share.expiresAt && Date.parse(record.share.expiresAt) <= Date.now()) {
    throw notFound("expired");
  }
  return record;
}

export async function deleteRecord(kv: ShareStore, id: string): Promise<void> {
  const key = toKey(id);
  const remove = (): Promise<void> => kv.delete(key);
  // Deletions have a quota of their own, so a share can still be deleted when the writes are used up.
  const markDeleted = (): Promise<void> =>
    kv.put(key, DELETED, { expirationTtl: SHORTEST_KEY_SECONDS }).catch(remove);
  await callStore("delete this share", "Try again later.", isNewShareId(id) ? markDeleted : remove);
}

function toKey(id: string): string {
  return `share:${id}`;
}

function parseRecord(stored: string): ShareRecord {
  try {
    const fields: unknown = JSON.parse(stored);
    return { share: parseShare(fields), ...v.parse(hashSchema, fields) };
  } catch {
    const message =
      "This share is damaged, or was saved by a newer Searchpad. Ask its author for a new link.";
    throw new Refusal(502, "share_unreadable", message);
  }
}

function notFound(cause: keyof typeof SHARE_NOT_FOUND): Refusal {
  return new Refusal(404, "share_not_found", SHARE_NOT_FOUND[cause]);
}

async function callStore<Result>(
  action: string,
  advice: string,
  call: () => Promise<Result>,
): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    // KV has no error codes, only messages.
    const isOverQuota = /\b429\b|limit exceeded/i.test(String(error));
    const state = isOverQuota ? "is over quota" : "(the KV binding SHARES) is failing";
    const message = `Searchpad could not ${action}: its storage ${state}. ${advice}`;
    throw isOverQuota
      ? new Refusal(429, "storage_quota", message)
      : new Refusal(502, "storage_failed", message);
  }
}

export function randomDeleteToken(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(TOKEN_BYTES)));
}

/** Only the hash is stored. A token is random, so it needs no salt, and comparing hashes leaks nothing about it. */
export async function hashDeleteToken(token: string): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(token))));
}

function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
