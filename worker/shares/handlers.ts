import type { Context } from "hono";
import { bodyLimit } from "hono/body-limit";
import { Refusal } from "../../core/cluster/errors.ts";
import { isNestedTooDeep, MAX_NESTING } from "../../core/json/tokens.ts";
import {
  InvalidShare,
  MAX_SHARE_BYTES,
  parseDraft,
  SHARE_TOO_LARGE,
  type Share,
  type ShareReceipt,
} from "../../core/sharing/share.ts";
import { randomShareId } from "../../core/sharing/share-id.ts";
import type { WorkerEnv } from "../environment.ts";
import { selectShareStore } from "../local/services.ts";
import { deleteRecord, hashDeleteToken, randomDeleteToken, readRecord, writeRecord } from "./records.ts";

export const limitShareSize = bodyLimit({
  maxSize: MAX_SHARE_BYTES,
  onError: () => {
    throw new Refusal(413, "share_too_large", SHARE_TOO_LARGE);
  },
});

export async function createShare(context: Context<WorkerEnv>): Promise<Response> {
  const share = readShare(await context.req.arrayBuffer());
  const id = randomShareId();
  const deleteToken = randomDeleteToken();
  const deleteTokenHash = await hashDeleteToken(deleteToken);
  await writeRecord(selectShareStore(context.env), id, { share, deleteTokenHash });
  const receipt: ShareReceipt = { id, url: new URL(`/s/${id}`, context.req.url).href, deleteToken };
  return context.json(receipt, 201);
}

export async function serveShare(context: Context<WorkerEnv, "/:id">): Promise<Response> {
  const id = context.req.param("id");
  const { share } = await readRecord(selectShareStore(context.env), id);
  return context.json({ id, ...share });
}

export async function deleteShare(context: Context<WorkerEnv, "/:id">): Promise<Response> {
  const id = context.req.param("id");
  const token = context.req.header("x-delete-token") ?? "";
  const { deleteTokenHash } = await readRecord(selectShareStore(context.env), id);
  if ((await hashDeleteToken(token)) !== deleteTokenHash) {
    throw new Refusal(
      403,
      "wrong_delete_token",
      "The delete token is missing or wrong. Send the deleteToken that came with this share in the x-delete-token header.",
    );
  }
  await deleteRecord(selectShareStore(context.env), id);
  return context.body(null, 204);
}

export async function serveShareText(context: Context<WorkerEnv, "/:file">): Promise<Response> {
  const id = context.req.param("file").replace(/\.txt$/, "");
  const { share } = await readRecord(selectShareStore(context.env), id);
  return context.body(share.text, 200, { "content-type": "text/plain; charset=utf-8" });
}

function readShare(body: ArrayBuffer): Share {
  try {
    return parseDraft(decodeJson(body), new Date());
  } catch (error) {
    if (!(error instanceof InvalidShare)) throw error;
    throw new Refusal(400, "invalid_share", `This share was not saved: ${error.message}.`);
  }
}

/** Refuses bytes that are not UTF-8, where a lenient reader would silently replace them. */
function decodeJson(body: ArrayBuffer): unknown {
  try {
    const json = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(body);
    if (isNestedTooDeep(json)) throw new InvalidShare(`it is nested more than ${MAX_NESTING} levels deep`);
    return JSON.parse(json);
  } catch (error) {
    if (error instanceof InvalidShare) throw error;
    throw new InvalidShare('the body must be JSON in UTF-8, such as {"text": "GET _search"}');
  }
}
