import type { Diagnostic } from "../core/language/diagnostic.ts";
import { EXIT, Failure, readErrorCode, withoutCredentials } from "./failure.ts";
import type { Input } from "./input.ts";

/** How much of a long line is shown on each side of the caret. */
const REACH = 70;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u30fc\uff01-\uff60]/gu;

/** Diagnostics come in order, and one long line may have many, so the last line of each input is masked once. */
const lastMasked = new WeakMap<Input, { line: number; text: string }>();

/** `file:line:column: severity: message`, then the line, then a caret under the position. */
export function formatDiagnostic(
  input: Input,
  diagnostic: Pick<Diagnostic, "from" | "severity" | "message">,
): string {
  const { line, column, lineText } = input.locate(diagnostic.from);
  const start = Math.max(0, column - 1 - REACH);
  const end = column + REACH;
  const safeLine = maskLine(input, line, lineText);
  const before = (start > 0 ? "…" : "") + printable(safeLine.slice(start, column - 1));
  const after = printable(safeLine.slice(column - 1, end)) + (end < lineText.length ? "…" : "");
  const indent = before
    .replace(/\p{Mark}/gu, "")
    .replace(DOUBLE_WIDTH, "  ")
    .replace(/[^\t]/gu, " ");
  const gutter = String(line);
  return [
    `${printableName(input.name)}:${line}:${column}: ${diagnostic.severity}: ${printable(withoutCredentials(diagnostic.message))}`,
    `  ${gutter} | ${before}${after}`,
    `  ${" ".repeat(gutter.length)} | ${indent}^`,
  ].join("\n");
}

/** Text from a file or a cluster must not be able to give orders to a terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, "\ufffd");
}

function maskLine(input: Input, line: number, lineText: string): string {
  const last = lastMasked.get(input);
  if (last?.line === line) return last.text;
  const [, header, secret = ""] = /^(\s*authorization\s*:\s*)(.*)/i.exec(lineText) ?? [];
  const text = header ? header + "*".repeat(secret.length) : withoutCredentials(lineText);
  lastMasked.set(input, { line, text });
  return text;
}

const ignore = (): void => undefined;

/** Writes to standard output. A reader that has left, as `head` does, is no failure. */
export async function print(content: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  if (stdout.destroyed) return;
  // Each write hears of its own failure.
  stdout.off("error", ignore).on("error", ignore);
  const error = await new Promise<Error | null | undefined>((resolve) => stdout.write(content, resolve));
  if (!error || readErrorCode(error) === "EPIPE" || readErrorCode(error) === "ECONNRESET") return;
  throw new Failure(EXIT.failed, `Cannot write to standard output: ${error.message}`);
}

/** A file's name for a message. A line break in it could forge a line, and other controls give orders to a terminal. */
export function printableName(name: string): string {
  return name.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "\ufffd");
}
