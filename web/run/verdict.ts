import type { FailedItem } from "../../core/run/failed-items.ts";
import { Judge, type RecordedRequest, type SentRequest, type Verdict } from "../../core/run/judge.ts";
import { selectApi } from "../../definitions/api.ts";
import { HEAD_BYTES } from "../api/body.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { timeSlices } from "../api/time-slices.ts";

const api = selectApi();

const READ_BYTES = 2_000_000;
/** How much is judged between two chances for the page to draw. */
const STEP_BYTES = 64_000;

/** What each verdict with failed items was made from, so that a later page of them can be read. */
const judged = new WeakMap<Verdict, { sent: SentRequest | RecordedRequest; response: ClusterResponse }>();

export function judgeResponse(sent: SentRequest, response: ClusterResponse): Promise<Verdict> {
  return judge(sent, response);
}

/** Judges a response that came with a share. If the share holds only its start, that is no failure. */
export function judgeRecorded(method: string, path: string, response: ClusterResponse): Promise<Verdict> {
  const request = { method: method.toUpperCase(), path, headers: {}, body: undefined };
  return judge({ request, mayWrite: false }, { ...response, complete: true });
}

/** A page of a verdict's failed items, after the first `skip`. The response is read again, so none need be kept. */
export async function listFailedItems(
  verdict: Verdict,
  skip: number,
  signal: AbortSignal,
): Promise<FailedItem[]> {
  const source = skip > 0 ? judged.get(verdict) : undefined;
  const { items } = source ? await judge(source.sent, source.response, skip, signal) : verdict;
  return items?.listed ?? [];
}

async function judge(
  sent: SentRequest | RecordedRequest,
  response: ClusterResponse,
  skip = 0,
  signal?: AbortSignal,
): Promise<Verdict> {
  const create = (): Judge => new Judge(sent, response, { api, skip });
  let reader = create();
  reader.write(response.head);
  if (reader.needsMore && response.bytes.size > HEAD_BYTES) {
    // The head may end inside a character, so the body is read from its start.
    reader = create();
    await readInto(reader, response.bytes, signal);
  }
  const verdict = reader.verdict(response.complete);
  if (verdict.items) judged.set(verdict, { sent, response });
  return verdict;
}

async function readInto(reader: Judge, body: Blob, signal?: AbortSignal): Promise<void> {
  const decoder = new TextDecoder();
  const pause = timeSlices(signal);
  for (let start = 0; start < body.size && reader.needsMore; start += READ_BYTES) {
    const bytes = new Uint8Array(await body.slice(start, start + READ_BYTES).arrayBuffer());
    for (let from = 0; from < bytes.length && reader.needsMore; from += STEP_BYTES) {
      reader.write(decoder.decode(bytes.subarray(from, from + STEP_BYTES), { stream: true }));
      await pause();
    }
  }
}
