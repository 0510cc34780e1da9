import type { Diagnostic } from "../core/language/diagnostic.ts";
import { withoutCredentials } from "./failure.ts";
import type { Input } from "./input.ts";
import { printableName } from "./print.ts";

/** How much of a long line is shown on each side of the caret. */
const REACH = 70;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u30fc\uff01-\uff60]/gu;

/** Diagnostics come in order, and one long line may have many, so the last line of each input is masked once. */
const lastMasked = new WeakMap<Input, { line: number; text: string }>();

/** `file:line:column: severity: message`, then the line, then a caret under the place. */
export function formatDiagnostic(
  input: Input,
  diagnostic: Pick<Diagnostic, "from" | "severity" | "message">,
): string {
  const { line, column, lineText } = input.locate(diagnostic.from);
  const start = Math.max(0, column - 1 - REACH);
  const end = column + REACH;
  const safeLine = maskedLine(input, line, lineText);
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

function maskedLine(input: Input, line: number, lineText: string): string {
  const last = lastMasked.get(input);
  if (last?.line === line) return last.text;
  const text = withoutSecrets(lineText);
  lastMasked.set(input, { line, text });
  return text;
}

function withoutSecrets(line: string): string {
  const [, name, value = ""] = /^(\s*authorization\s*:\s*)(.*)/i.exec(line) ?? [];
  return name ? name + "*".repeat(value.length) : withoutCredentials(line);
}
