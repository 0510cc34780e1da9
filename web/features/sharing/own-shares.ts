import * as v from "valibot";
import { page } from "../../state/page.ts";
import type { Collection } from "../../storage/collection.ts";

const ownShareSchema = v.looseObject({
  deleteToken: v.string(),
  createdAt: v.number(),
  /** Its title, or the first line of its text. */
  label: v.optional(v.string()),
  expiresAt: v.optional(v.number()),
});

export type OwnShare = v.InferOutput<typeof ownShareSchema>;

/** The shares made in this browser, by id. The server gives out a delete token only once. */
export const ownShares: Collection<OwnShare> = page.storage.collection("shares", ownShareSchema);
