import { findSecrets, isSuspectVariable } from "../../../core/sharing/secrets.ts";
import { MAX_SHARE_BYTES, type ShareDraft } from "../../../core/sharing/share.ts";
import type { RecordedResponse } from "../../run/results.ts";
import type { Scope, SharedResult } from "./scope.ts";

export interface ShareOptions {
  title: string;
  /** In seconds. Without it the share lasts until it is deleted. */
  expiresIn?: number;
  withVariables: boolean;
  withResponses: boolean;
}

/** While a share is too large, the limit on each response is multiplied by this. */
const CUT_FACTOR = 0.75;

/** The share to store. Its longest responses are cut until it fits; its text never is. */
export async function createDraft(scope: Scope, options: ShareOptions): Promise<ShareDraft> {
  const draft: ShareDraft = {
    text: scope.text,
    title: options.title.trim() || undefined,
    expiresIn: options.expiresIn,
    variables: options.withVariables ? scope.variables : undefined,
  };
  if (!options.withResponses) return draft;
  const results = chooseResults(scope, options);
  const longest = results.reduce((most, { response }) => Math.max(most, response.bytes.size), 0);
  let limit = Math.min(longest, MAX_SHARE_BYTES);
  while (limit > 0 && countBytes(results, limit) > MAX_SHARE_BYTES) limit = shorten(limit);
  for (; ; limit = shorten(limit)) {
    draft.responses = await Promise.all(results.map((result) => recordResponse(result, limit)));
    if (limit === 0 || new Blob([JSON.stringify(draft)]).size <= MAX_SHARE_BYTES) return draft;
  }
}

/** The responses that may go along under these options. */
export function chooseResults({ results }: Scope, { withVariables }: ShareOptions): SharedResult[] {
  return withVariables ? results.filter(({ hasUnknownValues }) => !hasUnknownValues) : results;
}

function shorten(limit: number): number {
  return Math.floor(limit * CUT_FACTOR);
}

export function countBytes(results: SharedResult[], limit: number = Number.POSITIVE_INFINITY): number {
  return results.reduce((sum, { response }) => sum + Math.min(response.bytes.size, limit), 0);
}

async function recordResponse(
  { line, title, response, recordedAt }: SharedResult,
  limit: number,
): Promise<RecordedResponse> {
  const { status, statusText, contentType, warnings, milliseconds, bytes, complete } = response;
  const [, method, path] = /^(\S+)\s*(.*)/.exec(title) ?? [];
  const isCut = bytes.size > limit;
  const body = encodeBody(new Uint8Array(await bytes.slice(0, limit).arrayBuffer()), isCut);
  const truncated = isCut || !complete || undefined;
  const facts = { status, statusText, contentType, warnings, milliseconds, recordedAt, truncated };
  return { line, method, path, ...facts, ...body };
}

function encodeBody(bytes: Uint8Array, isCut: boolean): Pick<RecordedResponse, "body" | "encoding"> {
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

/** One sentence for each part of a share that seems to hold a credential. None repeats the value. */
export function describeSecrets({ text, title = "", variables = {}, responses = [] }: ShareDraft): string[] {
  return [
    ...findSecrets(text).map(({ line, kind }) => `Line ${line} seems to hold ${kind}.`),
    ...findSecrets(title).map(({ kind }) => `The title seems to hold ${kind}.`),
    ...Object.entries(variables)
      .filter(([name, value]) => isSuspectVariable(name, value, text))
      .map(([name]) => `The variable ${name} seems to hold a password or key.`),
    ...responses.flatMap(({ line, body }) =>
      findSecrets(body)
        .slice(0, 1)
        .map(({ kind }) => `The response to line ${line} seems to hold ${kind}.`),
    ),
  ];
}
