import type { Edit, Range } from "./source.ts";

export interface Fix extends Edit {
  label: string;
}

/** An error keeps its request from being sent; a warning never does. */
export interface Diagnostic extends Range {
  severity: "error" | "warning";
  message: string;
  fix?: Fix;
}

export function errorAt({ from, to }: Range, message: string, fix?: Fix): Diagnostic {
  return { from, to, severity: "error", message, ...(fix && { fix }) };
}

export function warningAt(range: Range, message: string, fix?: Fix): Diagnostic {
  return { ...errorAt(range, message, fix), severity: "warning" };
}

export function replacement({ from, to }: Range, insert: string, label: string): Fix {
  return { from, to, insert, label };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** The start of a user's text, short enough to quote in a message. */
export function excerpt(text: string): string {
  const [line = ""] = text.slice(0, 41).split(/[\r\n]/);
  return line.length > 40 ? `${line.slice(0, 40)}…` : line;
}
