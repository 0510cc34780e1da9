import * as v from "valibot";
import { parseShare, type Share } from "../../core/share.ts";
import { isShareId } from "../../core/share-id.ts";
import { Refusal } from "../refusal.ts";

/** In KV it is one JSON object: the share's own fields and `deleteTokenHash`. */
export interface ShareRecord {
  share: Share;
  deleteTokenHash: string;
}

const secretsSchema = v.object({ deleteTokenHash: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)) });

/** Never read the key first: KV would cache the miss, and the new link would fail for a minute. */
export async function writeRecord(kv: KVNamespace, id: string, record: ShareRecord): Promise<void> {
  const { share, deleteTokenHash } = record;
  const expirationTtl = share.expiresAt
    ? (Date.parse(share.expiresAt) - Date.parse(share.createdAt)) / 1000
    : undefined;
  await attempt("save this share", "Use the self-contained link instead, or try again later.", () =>
    kv.put(keyOf(id), JSON.stringify({ ...share, deleteTokenHash }), { expirationTtl }),
  );
}

export async function readRecord(kv: KVNamespace, id: string): Promise<ShareRecord> {
  if (!isShareId(id)) throw notFound("Its id is incomplete or mistyped. Copy the whole link again.");
  const stored = await attempt("read this share", "Try again later.", () => kv.get(keyOf(id)));
  if (stored === null) {
    throw notFound(
      "It may have expired or been deleted. A new one can take a minute to reach every location.",
    );
  }
  const record = parseRecord(stored);
  // KV can serve a cached value for a while after its key has expired.
  if (record.share.expiresAt && Date.parse(record.share.expiresAt) <= Date.now()) {
    throw notFound("It has expired. Ask its author for a new link.");
  }
  return record;
}

export async function deleteRecord(kv: KVNamespace, id: string): Promise<void> {
  await attempt("delete this share", "Try again later.", () => kv.delete(keyOf(id)));
}

function keyOf(id: string): string {
  return `share:${id}`;
}

function parseRecord(stored: string): ShareRecord {
  try {
    const fields: unknown = JSON.parse(stored);
    return { share: parseShare(fields), ...v.parse(secretsSchema, fields) };
  } catch {
    throw new Refusal(
      502,
      "share_unreadable",
      "This share is damaged, or was saved by a newer Searchpad. Ask its author for a new link.",
    );
  }
}

function notFound(reason: string): Refusal {
  return new Refusal(404, "share_not_found", `This share was not found. ${reason}`);
}

async function attempt<Result>(action: string, advice: string, call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    // KV has no error codes, only messages.
    if (/\b429\b|limit exceeded/i.test(String(error))) {
      throw new Refusal(
        429,
        "storage_quota",
        `Searchpad could not ${action}: its storage is over quota. ${advice}`,
      );
    }
    throw new Refusal(
      502,
      "storage_failed",
      `Searchpad could not ${action}: its storage (the KV binding SHARES) is failing. ${advice}`,
    );
  }
}
