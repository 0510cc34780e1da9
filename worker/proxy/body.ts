/** The request's body, still streaming, or undefined when it is empty. */
export async function bodyOf(request: Request): Promise<ReadableStream<Uint8Array> | undefined> {
  const length = request.headers.get("content-length");
  if (request.body === null || length === "0") return undefined;
  if (length !== null) return request.body;

  // A chunked body shows whether it is empty only by being read.
  const reader = request.body.getReader();
  const first = await reader.read();
  if (first.done) return undefined;
  return new ReadableStream({
    start: (controller) => controller.enqueue(first.value),
    async pull(controller): Promise<void> {
      const next = await reader.read();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

/** Stops reading, and gives undefined, once the body has passed `limit` bytes. */
export async function readAtMost(
  body: ReadableStream<Uint8Array>,
  limit: number,
): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(limit);
  let length = 0;
  for await (const chunk of body.values({ preventCancel: true })) {
    if (length + chunk.length > limit) return undefined;
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}
