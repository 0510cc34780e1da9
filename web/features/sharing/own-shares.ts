import * as v from "valibot";
import { Collection } from "../../state/storage/collection.ts";

const ownShareSchema = v.looseObject({
  deleteToken: v.string(),
  createdAt: v.number(),
  /** Its title, or the first line of its text. */
  label: v.optional(v.string()),
  expiresAt: v.optional(v.number()),
});

export type OwnShare = v.InferOutput<typeof ownShareSchema>;

/** The shares made in this browser, by id. The server gives out a delete token only once. */
export const ownShares: Collection<OwnShare> = new Collection("shares", ownShareSchema);
