const SLICE_MS = 10;

/** Resolves in a later task. It uses a message, because a hidden browser tab delays timers. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/**
 * For long work in small steps. Await the returned function between steps: it lets the page draw and take
 * input when that is due, and throws once the work is no longer wanted.
 */
export function timeSlices(signal?: AbortSignal): () => Promise<void> {
  let started = performance.now();
  return async () => {
    if (performance.now() - started >= SLICE_MS) {
      await nextTask();
      started = performance.now();
    }
    signal?.throwIfAborted();
  };
}
