import type { MiddlewareHandler } from "hono";
import { Refusal } from "../../core/cluster/errors.ts";
import type { Environment, WorkerEnv } from "../environment.ts";
import { toStream } from "../proxy/body.ts";

// What the Worker does differently under `searchpad serve`, which listens on loopback.

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
/** A smaller body fits in the socket's buffer, so its sender has finished before any response comes. */
const LARGE_BODY_BYTES = 32 * 1024;
const UPLOAD_IDLE_TIMEOUT = 1000;

/** A variable named LOOPBACK does not count, because its value is text. */
export function isLoopback(env: Environment): boolean {
  return env.LOOPBACK === true;
}

/** True under `serve` without authentication, where the only caller is the person who started it. */
export function isPersonal(env: Environment): boolean {
  const isPublic = /true/i.test(String(env.PUBLIC));
  return isLoopback(env) && !isPublic && !env.ACCESS_TOKEN && !env.ACCESS_AUD;
}

/** Miniflare would compress a response, which gains nothing on loopback and delays its start. */
export function skipCompression(headers: Headers, env: Environment): void {
  if (isLoopback(env)) headers.set("content-encoding", "identity");
}

/** Another site can point its own name at 127.0.0.1, but cannot choose the Host header that the browser sends. */
export const refuseForeignHost: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (isLoopback(context.env) && !LOOPBACK_HOST.test(context.req.header("host") ?? "")) {
    const message = "searchpad serve answers only as localhost or 127.0.0.1. Open it there.";
    throw new Refusal(403, "foreign_host", message);
  }
  await next();
};

/**
 * Local workerd resets a connection that it answers before the upload has ended, and the caller never learns
 * why it was refused. So a refusal first reads the rest of a large upload, for as long as it keeps coming.
 */
export const finishRefusedUpload: MiddlewareHandler<WorkerEnv> = async (context, next) => {
  if (!isLoopback(context.env)) return next();
  const request = context.req.raw;
  const length = Number(request.headers.get("content-length"));
  if (length < LARGE_BODY_BYTES || !request.body) return next();

  // Routes get a stream of their own, which they may lock or cancel without taking the upload with it.
  const chunks = request.body.values();
  const body = toStream(chunks).pipeThrough(new FixedLengthStream(length));
  context.req.raw = new Request(request, { body });
  await next();
  if (context.error) await discard(chunks);
};

function discard(chunks: AsyncIterator<Uint8Array>): Promise<void> {
  return new Promise((resolve) => {
    const readNext = (): void => {
      const timer = setTimeout(resolve, UPLOAD_IDLE_TIMEOUT);
      chunks.next().then(({ done }) => {
        clearTimeout(timer);
        if (done) resolve();
        else readNext();
      }, resolve);
    };
    readNext();
  });
}
