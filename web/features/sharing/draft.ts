import { MAX_SHARE_BYTES, type ShareDraft } from "../../../core/sharing/share.ts";
import type { RecordedResponse } from "../../run/results.ts";
import type { Answer, Scope } from "./scope.ts";

export interface ShareOptions {
  title: string;
  /** In seconds. Without it the share lasts until it is deleted. */
  expiresIn?: number;
  withVariables: boolean;
  withResponses: boolean;
}

/** Each try at making the responses fit keeps this much of the longest. */
const CUT_FACTOR = 0.75;

/** The share to store. Its longest responses are cut until it fits; its text never is. */
export async function draftOf(scope: Scope, options: ShareOptions): Promise<ShareDraft> {
  const draft: ShareDraft = {
    text: scope.text,
    title: options.title.trim() || undefined,
    expiresIn: options.expiresIn,
    variables: options.withVariables ? scope.variables : undefined,
  };
  if (!options.withResponses) return draft;
  const answers = chooseAnswers(scope, options);
  const longest = answers.reduce((most, { reply }) => Math.max(most, reply.bytes.size), 0);
  let limit = Math.min(longest, MAX_SHARE_BYTES);
  while (limit > 0 && bytesKept(answers, limit) > MAX_SHARE_BYTES) limit = shorter(limit);
  for (; ; limit = shorter(limit)) {
    draft.responses = await Promise.all(answers.map((answer) => recorded(answer, limit)));
    if (limit === 0 || new Blob([JSON.stringify(draft)]).size <= MAX_SHARE_BYTES) return draft;
  }
}

/** The responses that may go along under these options. */
export function chooseAnswers({ answers }: Scope, { withVariables }: ShareOptions): Answer[] {
  return withVariables ? answers.filter(({ hasUnknownValues }) => !hasUnknownValues) : answers;
}

function shorter(limit: number): number {
  return Math.floor(limit * CUT_FACTOR);
}

export function bytesKept(answers: Answer[], limit: number = Number.POSITIVE_INFINITY): number {
  return answers.reduce((sum, { reply }) => sum + Math.min(reply.bytes.size, limit), 0);
}

async function recorded(
  { line, title, reply, recordedAt }: Answer,
  limit: number,
): Promise<RecordedResponse> {
  const { status, statusText, contentType, warnings, milliseconds, bytes, complete } = reply;
  const [, method, path] = /^(\S+)\s*(.*)/.exec(title) ?? [];
  const isCut = bytes.size > limit;
  const body = storable(new Uint8Array(await bytes.slice(0, limit).arrayBuffer()), isCut);
  const truncated = isCut || !complete || undefined;
  const facts = { status, statusText, contentType, warnings, milliseconds, recordedAt, truncated };
  return { line, method, path, ...facts, ...body };
}

function storable(bytes: Uint8Array, isCut: boolean): Pick<RecordedResponse, "body" | "encoding"> {
  try {
    // A cut may fall inside a character, which a streaming decoder holds back.
    return {
      body: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes, { stream: isCut }),
    };
  } catch {
    return {
      body: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
      encoding: "base64",
    };
  }
}
