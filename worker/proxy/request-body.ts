import { streamOf } from "../stream-of.ts";

/** The request's body, still streaming, or undefined when it is empty. */
export async function bodyOf(request: Request): Promise<ReadableStream<Uint8Array> | undefined> {
  const length = request.headers.get("content-length");
  if (request.body === null || length === "0") return undefined;
  if (length !== null) return request.body;

  // A chunked body shows whether it is empty only by being read.
  const chunks = request.body.values();
  const first = await chunks.next();
  return first.done ? undefined : streamOf(chunks, first.value);
}

/** Stops reading, and gives undefined, once the body has passed `limit` bytes. */
export async function readAtMost(
  body: ReadableStream<Uint8Array>,
  limit: number,
): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body.values({ preventCancel: true })) {
    length += chunk.length;
    if (length > limit) return undefined;
    chunks.push(chunk);
  }
  return new Blob(chunks).bytes();
}
