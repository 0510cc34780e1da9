// This is a file of its own, so that it stays out of the first script.

/** Sends a thread one message, and ends the thread once it responds. Gives undefined if the thread fails. */
export function askThread<Result>(
  thread: Worker,
  message: unknown,
  transfer: Transferable[] = [],
): Promise<Result | undefined> {
  return new Promise<Result | undefined>((resolve) => {
    thread.onmessage = ({ data }: MessageEvent<Result>) => resolve(data);
    thread.onerror = (event) => {
      event.preventDefault();
      resolve(undefined);
    };
    thread.postMessage(message, transfer);
  }).finally(() => thread.terminate());
}
