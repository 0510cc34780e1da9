import { codeOf, EXIT, Failure } from "./failure.ts";

const ignore = (): void => undefined;

/** Writes to standard output. A reader that has left, as `head` does, is no failure. */
export async function print(content: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  if (stdout.destroyed) return;
  // Each write hears of its own failure.
  stdout.off("error", ignore).on("error", ignore);
  const error = await new Promise<Error | null | undefined>((resolve) => stdout.write(content, resolve));
  if (!error || codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET") return;
  throw new Failure(EXIT.failed, `Cannot write to standard output: ${error.message}`);
}

/** A file's name for a message. A line break in it could forge a line, and other controls give orders to a terminal. */
export function printableName(name: string): string {
  return name.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "\ufffd");
}
