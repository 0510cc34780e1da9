import * as v from "valibot";
import { Collection } from "./storage/collection.ts";

const ownShareSchema = v.looseObject({ deleteToken: v.string(), createdAt: v.number() });

/** The shares made in this browser, by id. The server gives out a delete token only once. */
export const ownShares: Collection<v.InferOutput<typeof ownShareSchema>> = new Collection(
  "shares",
  ownShareSchema,
);
