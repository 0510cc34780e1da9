import { nextTask } from "./time-slices.ts";

/** How many bytes of a body are also at hand as text. */
export const HEAD_BYTES = 65_536;

/** Pieces are handed to the browser in parts of this size, so that no single copy holds up the page. */
const PART_BYTES = 1_000_000;

/** A response's body. It may be huge, so nothing decodes all of it unless the user asks for something that needs it. */
export interface ReadBody {
  /** Exactly what arrived. `await bytes.text()` gives the whole text. */
  bytes: Blob;
  /** The text of the first `HEAD_BYTES` bytes: all of a small body, and enough to tell what a large one is. */
  head: string;
  /** False when the connection broke before the end of the body. */
  complete: boolean;
}

/** A large body whose head has come, while the rest is on its way. */
export interface IncomingBody extends Pick<ReadBody, "head"> {
  contentType: string;
  whole: Promise<ReadBody>;
}

function decodeHead(start: Uint8Array): string {
  return new TextDecoder().decode(start, { stream: true });
}

export function createBody(bytes: Uint8Array<ArrayBuffer>): Omit<ReadBody, "complete"> {
  return { bytes: new Blob([bytes]), head: decodeHead(bytes.subarray(0, HEAD_BYTES)) };
}

/**
 * Reads piece by piece, so that what came before a broken connection is kept.
 * `onHead` is called only for a body that fills its head, and as soon as it does.
 */
export async function readBody(response: Response, onHead?: (head: string) => void): Promise<ReadBody> {
  const parts: Blob[] = [];
  let pieces: Uint8Array<ArrayBuffer>[] = [];
  let pending = 0;
  const start = new Uint8Array(HEAD_BYTES);
  let size = 0;
  async function write(piece: Uint8Array<ArrayBuffer>): Promise<void> {
    const room = HEAD_BYTES - size;
    if (room > 0) start.set(piece.subarray(0, room), size);
    if (room > 0 && piece.length >= room) onHead?.(decodeHead(start));
    size += piece.length;
    pieces.push(piece);
    pending += piece.length;
    if (pending < PART_BYTES) return;
    parts.push(new Blob(pieces));
    pieces = [];
    pending = 0;
    // On a fast connection the next piece is always ready, so without this pause the page could not draw.
    await nextTask();
  }
  const complete = await response.body
    ?.pipeTo(new WritableStream({ write }))
    .then(() => true)
    .catch(() => false);
  const bytes = new Blob([...parts, ...pieces]);
  const head = decodeHead(start.subarray(0, size));
  return { bytes, head, complete: complete ?? true };
}
