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
