import * as v from "valibot";
import { isObject } from "../json/tokens.ts";

/** The largest size of a share, measured as the JSON that creates it. */
export const MAX_SHARE_BYTES = 1024 * 1024;
export const SHARE_TOO_LARGE = "A short link holds at most 1 MiB. Share a smaller part, or send a file.";

/** The messages of `share_not_found`, by cause. The page reads from them whether waiting can help. */
export const SHARE_NOT_FOUND = {
  mistyped: "This share was not found. Its id is incomplete or mistyped. Copy the whole link again.",
  expired: "This share was not found. It has expired. Ask its author for a new link.",
  deleted: "This share was not found. It has been deleted. Ask its author for a new link.",
  old: "This share was not found. It has expired or been deleted. Ask its author for a new link.",
  new: "This share was not found. It is new, and can take a minute or more to reach every location.",
} as const;

export const MAX_TITLE_CHARACTERS = 200;
const MIN_LIFETIME_SECONDS = 60;
const MAX_LIFETIME_SECONDS = 10 * 365 * 24 * 60 * 60;

const text = v.string("must be a string");
const timestamp = v.pipe(text, v.isoTimestamp("must be a time such as 2026-01-31T12:00:00Z"));

function wholeNumber(minimum: number, maximum: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${minimum} to ${maximum}`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(minimum, message),
    v.maxValue(maximum, message),
  );
}

// Not v.record, which would silently drop a variable named "constructor" or "prototype".
const variables = v.custom<Record<string, string>>(
  (input) => isObject(input) && Object.values(input).every((value) => typeof value === "string"),
  "must be an object whose values are strings",
);

/** A cluster's response as the author saw it. It names no host and keeps no request header: they can be secret. */
const responseFields = {
  /** The line of the share's text on which the request starts, from 1. */
  line: v.optional(wholeNumber(1, MAX_SHARE_BYTES)),
  method: v.optional(text),
  path: v.optional(text),
  status: wholeNumber(100, 599),
  statusText: v.optional(text),
  contentType: v.optional(text),
  warnings: v.optional(v.array(text, "must be an array of strings")),
  /** A string even when it is JSON, so that no digit or key order changes. */
  body: text,
  /** Set when the body is not text. */
  encoding: v.optional(v.literal("base64", 'must be "base64"')),
  /** Set when `body` is only the start of the response. */
  truncated: v.optional(v.boolean("must be true or false")),
  milliseconds: v.optional(
    v.pipe(v.number("must be a number"), v.finite("must be a number"), v.minValue(0, "must not be negative")),
  ),
  recordedAt: v.optional(timestamp),
};

// Writing is strict, so that a misspelt `expiresIn` cannot make a share last for ever.
const draftSchema = v.strictObject({
  text: v.pipe(text, v.regex(/\S/, "is empty, so there is nothing to share")),
  title: v.optional(
    v.pipe(
      text,
      v.maxLength(MAX_TITLE_CHARACTERS, `must be at most ${MAX_TITLE_CHARACTERS} characters long`),
    ),
  ),
  variables: v.optional(variables),
  responses: v.optional(v.array(v.strictObject(responseFields), "must be an array")),
  /** In seconds. */
  expiresIn: v.optional(wholeNumber(MIN_LIFETIME_SECONDS, MAX_LIFETIME_SECONDS)),
});

// Stored shares must open for ever: only add optional fields here, or add a version beside this one.
// Reading ignores unknown fields, so that a rolled-back deployment still opens newer shares.
const shareSchema = v.object({
  version: v.literal(1, "is not one that this Searchpad can read"),
  createdAt: timestamp,
  expiresAt: v.optional(timestamp),
  text,
  title: v.optional(text),
  variables: v.optional(variables),
  responses: v.optional(v.array(v.object(responseFields), "must be an array")),
});

/** The body of `POST /api/shares`. */
export type ShareDraft = v.InferOutput<typeof draftSchema>;
export type Share = v.InferOutput<typeof shareSchema>;

/** The response to `POST /api/shares`. */
export interface ShareReceipt {
  id: string;
  url: string;
  deleteToken: string;
}

/** The message names the field and what is wrong with it, and never repeats its value. */
export class InvalidShare extends Error {}

/** Turns what a caller sent into the share to store. Throws `InvalidShare`. */
export function parseDraft(input: unknown, now: Date): Share {
  const { expiresIn, ...content } = validate(draftSchema, input);
  const share: Share = { version: 1, createdAt: now.toISOString(), ...content };
  if (expiresIn === undefined) return share;
  return { ...share, expiresAt: new Date(now.getTime() + expiresIn * 1000).toISOString() };
}

/** Reads a share of any released version, and nothing else that is stored with it. Throws `InvalidShare`. */
export function parseShare(input: unknown): Share {
  return validate(shareSchema, input);
}

function validate<Output>(schema: v.GenericSchema<unknown, Output>, input: unknown): Output {
  if (!isObject(input)) throw new InvalidShare('it must be a JSON object with a "text" field');
  const result = v.safeParse(schema, input, { abortEarly: true, message: describeObjectIssue });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new InvalidShare(`"${v.getDotPath(issue)?.slice(0, 80)}" ${issue.message}`);
}

function describeObjectIssue(issue: v.BaseIssue<unknown>): string {
  if (issue.expected === "never") return "is not a known field";
  return issue.expected === "Object" ? "must be an object" : "is missing";
}
