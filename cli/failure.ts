export const EXIT = { success: 0, failed: 1, usage: 2, unreachable: 3 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends a command with a message written for its user. */
export class Failure extends Error {
  readonly exitCode: ExitCode;

  constructor(exitCode: ExitCode, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** The arguments, the settings or the input are wrong. */
export class UsageError extends Failure {
  constructor(message: string) {
    super(EXIT.usage, message);
  }
}

/** The code of a system error, such as `ENOENT`. */
export function readErrorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Masks the `user:password` of any URL in a text, letter for letter, so that columns stay true. */
export function withoutCredentials(text: string): string {
  return text.replace(/(?<=https?:\/\/)[^\s"']+/gi, (address) => {
    const length = Math.max(0, address.lastIndexOf("@"));
    return "*".repeat(length) + address.slice(length);
  });
}

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Cleaning up must not hang on a cluster that has stopped answering. */
const GRACE = 15_000;

/**
 * Listens for Ctrl+C and the like. One Ctrl+C can arrive several times: from the terminal, from npm and from
 * cli/bin.js. The returned function stops listening and, if a signal came, has the process die of it.
 */
export function onStopSignal(listener: () => void): () => void {
  let received: NodeJS.Signals | undefined;
  function receive(name: NodeJS.Signals): void {
    received ??= name;
    listener();
  }
  for (const name of STOP_SIGNALS) process.prependListener(name, receive);
  return () => {
    for (const name of STOP_SIGNALS) process.off(name, receive);
    if (received) process.kill(process.pid, received);
  };
}

/** Runs work that Ctrl+C calls off. The work may clean up, and the process then dies of the signal it got. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const end = onStopSignal(() => {
    controller.abort();
    setTimeout(end, GRACE).unref();
  });
  try {
    return await work(controller.signal);
  } finally {
    end();
  }
}
