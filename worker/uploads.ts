import type { MiddlewareHandler } from "hono";
import type { WorkerEnv } from "./environment.ts";

/** Smaller bodies fit in the socket's buffer, so their sender has finished before any answer comes. */
const largeBody = 32 * 1024;
const patience = 1000;

/**
 * Local workerd resets a connection that it answers before the upload has ended, and the caller never learns
 * why it was refused. So a refusal first reads the rest of a large upload, for as long as it keeps coming.
 */
export const finishRefusedUpload: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  const request = context.req.raw;
  const length = Number(request.headers.get("content-length"));
  if (!context.env.LOOPBACK || !request.body || length < largeBody) return next();

  // Routes get a stream of their own, which they may lock or cancel without taking the upload with it.
  const chunks = request.body.values();
  const copy = streamOf(chunks);
  context.req.raw = new Request(request, { body: copy.pipeThrough(new FixedLengthStream(length)) });
  await next();
  if (context.error) await discard(chunks);
};

function discard(chunks: AsyncIterator<Uint8Array>): Promise<void> {
  return new Promise((resolve) => {
    const readOn = (): void => {
      const timer = setTimeout(resolve, patience);
      chunks.next().then(({ done }) => {
        clearTimeout(timer);
        if (done) resolve();
        else readOn();
      }, resolve);
    };
    readOn();
  });
}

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
