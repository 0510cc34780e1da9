import { readCharset } from "../../core/cluster/body-format.ts";
import type { IncomingBody } from "./body.ts";
import type { ClusterResponse } from "./proxy.ts";
import { timeSlices } from "./time-slices.ts";

/** A body that is still arriving gives its head at once, and the rest when it has ended. */
export type BodySource = IncomingBody | ClusterResponse;

const READ_BYTES = 1_048_576;
const STEP_BYTES = 16_384;

export class NotTextError extends Error {}

export interface Decoding {
  /** Shows bytes that are not text as replacement characters, where otherwise they are a `NotTextError`. */
  isLenient: boolean;
  signal?: AbortSignal;
}

function createDecoder(contentType: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(readCharset(contentType), { fatal });
  } catch {
    return new TextDecoder("utf-8", { fatal });
  }
}

/** The text of a body in small pieces, with pauses for the rest of the page between them. */
export async function* decodeBody(
  source: BodySource,
  { isLenient, signal }: Decoding,
): AsyncGenerator<string> {
  const decoder = createDecoder(source.contentType, !isLenient);
  const pause = timeSlices(signal);
  const head = decoder.encoding === "utf-8" && !source.head.includes("\ufffd") ? source.head : "";
  for (let step = 0; step < head.length; step += STEP_BYTES) {
    await pause();
    yield head.slice(step, step + STEP_BYTES);
  }
  const { bytes, complete } = "whole" in source ? await source.whole : source;
  let ahead = head.length;
  for (let start = 0; start < bytes.size; start += READ_BYTES) {
    const part = new Uint8Array(await bytes.slice(start, start + READ_BYTES).arrayBuffer());
    for (let step = 0; step < part.length; step += STEP_BYTES) {
      await pause();
      // A body that was cut off may end in the middle of a character.
      const stream = !complete || start + step + STEP_BYTES < bytes.size;
      let text: string;
      try {
        text = decoder.decode(part.subarray(step, step + STEP_BYTES), { stream });
      } catch (cause) {
        throw new NotTextError(`It is not valid ${decoder.encoding.toUpperCase()} text.`, { cause });
      }
      yield text.slice(ahead);
      ahead = Math.max(0, ahead - text.length);
    }
  }
}
