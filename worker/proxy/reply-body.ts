/**
 * A browser sends a request again, even a write, when a kept connection breaks before any of the answer.
 * So the start of a broken reply gets this many milliseconds to leave.
 */
const breakDelay = 250;
/** A body of at most this many bytes usually comes with the headers. */
const smallBody = 16 * 1024;
/** How many milliseconds the headers wait for it. */
const smallBodyWait = 5;

/**
 * The reply's decoded body: bytes when all of it is here already, which is cheaper to send, and else a stream.
 * `onEnd` is called once it has ended or broken.
 */
export async function followBody(
  { body, headers }: Response,
  onEnd: () => void,
): Promise<ReadableStream<Uint8Array> | Uint8Array | null> {
  const length = Number(headers.get("content-length") ?? Number.NaN);
  const encoding = headers.get("content-encoding");
  // An empty body that is labelled gzip would fail to decompress.
  if (!body || length === 0) {
    onEnd();
    return null;
  }
  const isSmall = length > 0 && length <= smallBody && encoding === null && !headers.has("transfer-encoding");
  if (!isSmall) return relay(decoded(body, encoding ?? ""), onEnd);

  // The spare byte shows a body that is longer than it claims.
  const reader = body.getReader({ mode: "byob" });
  const start = reader.read(new Uint8Array(length + 1)).then(({ value }) => value);
  const early = await Promise.race([start.catch(() => undefined), scheduler.wait(smallBodyWait)]);
  if (early?.length !== length)
    return relay(
      body,
      onEnd,
      start.finally(() => reader.releaseLock()),
    );
  onEnd();
  return early;
}

/** A body that is handed on untouched outlives this request's timers, so a stalled one would never time out. */
function relay(
  body: ReadableStream<Uint8Array>,
  onEnd: () => void,
  start?: Promise<Uint8Array | undefined>,
): ReadableStream<Uint8Array> {
  const { readable, writable } = new IdentityTransformStream();
  async function pump(): Promise<void> {
    const bytes = await start;
    if (bytes) {
      const writer = writable.getWriter();
      await writer.write(bytes).finally(() => writer.releaseLock());
    }
    await body.pipeTo(writable, { preventAbort: true });
  }
  pump()
    .catch(async (error: unknown) => {
      await scheduler.wait(breakDelay);
      await writable.abort(error);
    })
    .then(onEnd, onEnd);
  return readable;
}

/** The runtime itself decodes only `gzip` and `br`, spelled exactly so. */
function decoded(body: ReadableStream<Uint8Array>, encoding: string): ReadableStream<Uint8Array> {
  if (/^deflate$/i.test(encoding)) return body.pipeThrough(new DecompressionStream("deflate"));
  const isGzip = encoding !== "gzip" && /^(x-)?gzip$/i.test(encoding);
  return isGzip ? body.pipeThrough(new DecompressionStream("gzip")) : body;
}
