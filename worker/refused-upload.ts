import type { MiddlewareHandler } from "hono";
import type { WorkerEnv } from "./environment.ts";
import { streamOf } from "./stream-of.ts";

/** Smaller bodies fit in the socket's buffer, so their sender has finished before any answer comes. */
const largeBody = 32 * 1024;
const patience = 1000;

/**
 * Local workerd resets a connection that it answers before the upload has ended, and the caller never learns
 * why it was refused. So a refusal first reads the rest of a large upload, for as long as it keeps coming.
 */
export const finishRefusedUpload: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (!context.env.LOOPBACK) return next();
  const request = context.req.raw;
  const length = Number(request.headers.get("content-length"));
  if (length < largeBody || !request.body) return next();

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
