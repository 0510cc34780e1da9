export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Cleaning up must not hang on a cluster that has stopped answering. */
const GRACE = 15_000;

/** Runs work that Ctrl+C calls off. The work may clean up, and the process then dies of the signal it got. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;

  function end(): void {
    for (const name of STOP_SIGNALS) process.off(name, interrupt);
    if (received) process.kill(process.pid, received);
  }

  // One Ctrl+C can arrive twice: from the terminal, and passed on by cli/bin.js.
  function interrupt(name: NodeJS.Signals): void {
    received ??= name;
    controller.abort();
    setTimeout(end, GRACE).unref();
  }

  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    end();
  }
}
