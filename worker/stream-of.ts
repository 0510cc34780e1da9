/** A stream of `first`, if given, and then the remaining chunks. Cancelling it leaves them readable. */
export function streamOf(chunks: AsyncIterator<Uint8Array>, first?: Uint8Array): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller): void {
      if (first) controller.enqueue(first);
    },
    async pull(controller): Promise<void> {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
}
