import type { StreamedBody } from "../../core/cluster/prepare.ts";

/**
 * A browser sends a request again, even a write, when a kept connection breaks before any of the response.
 * So the start of a broken response gets this many milliseconds to leave.
 */
const BREAK_DELAY = 250;
/** A body of at most this many bytes usually comes with the headers. */
const SMALL_BODY_BYTES = 16 * 1024;
/** How many milliseconds the headers wait for it. */
const SMALL_BODY_WAIT = 5;

interface RequestBody extends StreamedBody {
  /** The whole body, whether or not it has been read. */
  stream(): ReadableStream<Uint8Array>;
}

/** A request's body, still streaming, or undefined when it is empty. */
export async function openBody({ body, headers }: Request): Promise<RequestBody | undefined> {
  const length = headers.get("content-length");
  if (body === null || length === "0") return undefined;
  if (length !== null) return rememberReads(body);

  // A chunked body shows whether it is empty only by being read.
  const chunks = body.values();
  const first = await chunks.next();
  return first.done ? undefined : rememberReads(toStream(chunks, first.value));
}

function rememberReads(body: ReadableStream<Uint8Array>): RequestBody {
  let bytes: Uint8Array | undefined;
  return {
    async read(limit): Promise<Uint8Array | undefined> {
      bytes ??= await readAtMost(body, limit);
      return bytes && bytes.length <= limit ? bytes : undefined;
    },
    stream: () => (bytes && new Response(bytes).body) ?? body,
  };
}

/** Stops reading, and gives undefined, once the body has passed `limit` bytes. */
async function readAtMost(body: ReadableStream<Uint8Array>, limit: number): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body.values({ preventCancel: true })) {
    length += chunk.length;
    if (length > limit) return undefined;
    chunks.push(chunk);
  }
  return new Blob(chunks).bytes();
}

/** A stream of `first`, if given, and then the remaining chunks. Cancelling it leaves them readable. */
export function toStream(chunks: AsyncIterator<Uint8Array>, first?: Uint8Array): ReadableStream<Uint8Array> {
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

/**
 * A response's decompressed body: bytes if all of it has arrived, which is cheaper to send, or else a stream.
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
  const isSmall =
    length > 0 && length <= SMALL_BODY_BYTES && encoding === null && !headers.has("transfer-encoding");
  if (!isSmall) return relay(decompress(body, encoding ?? ""), onEnd);

  // The spare byte shows a body that is longer than it claims.
  const reader = body.getReader({ mode: "byob" });
  const start = reader.read(new Uint8Array(length + 1)).then(({ value }) => value);
  const early = await Promise.race([start.catch(() => undefined), scheduler.wait(SMALL_BODY_WAIT)]);
  if (early?.length !== length) {
    const released = start.finally(() => reader.releaseLock());
    return relay(body, onEnd, released);
  }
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
      await scheduler.wait(BREAK_DELAY);
      await writable.abort(error);
    })
    .then(onEnd, onEnd);
  return readable;
}

/** The runtime itself decodes only `gzip` and `br`, spelled exactly so. */
function decompress(body: ReadableStream<Uint8Array>, encoding: string): ReadableStream<Uint8Array> {
  if (/^deflate$/i.test(encoding)) return body.pipeThrough(new DecompressionStream("deflate"));
  const isGzip = encoding !== "gzip" && /^(x-)?gzip$/i.test(encoding);
  return isGzip ? body.pipeThrough(new DecompressionStream("gzip")) : body;
}
