import { styleText } from "node:util";
import { printable } from "../diagnostic.ts";
import type { Verdict } from "../doctest/model.ts";
import { printableName } from "../print.ts";
import { countOf, type PageResult, placeOf, type Reporter } from "./reporter.ts";
import { summaryOf } from "./summary.ts";

const COLOURS = { passed: "green", failed: "red", skipped: "yellow", ready: "green" } as const;

export const text: Reporter = {
  page: (result, isListing) => (isListing ? listing(result) : outcome(result)),
  end: (results) => `${summaryOf(results)}\n`,
};

function outcome({ page, verdicts }: PageResult): string {
  if (verdicts.length === 0) return "";
  const failures = verdicts.filter((verdict) => verdict.status === "failed").map(failure);
  const counts = (["passed", "failed", "skipped"] as const)
    .filter((status) => countOf(verdicts, status) > 0)
    .map((status) => styleText(COLOURS[status], `${countOf(verdicts, status)} ${status}`));
  return `${printableName(page.file)}: ${counts.join(", ")}\n${failures.length > 0 ? "\n" : ""}${failures.join("")}`;
}

function failure(verdict: Verdict): string {
  const { line, failedLine = line, message = "" } = verdict;
  const test = failedLine === line ? "" : ` (in the test at line ${line})`;
  const body = printable(message)
    .trimEnd()
    .replace(/^(?=.)/gm, "  ");
  return `${placeOf(verdict)}: ${styleText(COLOURS.failed, "failed")}${test}\n${body}\n\n`;
}

function listing({ page, verdicts }: PageResult): string {
  const unconverted = page.unconverted.map((line) => ({
    line,
    text: `${printableName(page.file)}:${line}: unconverted\n`,
  }));
  return [...verdicts.map((verdict) => ({ line: verdict.line, text: listed(verdict) })), ...unconverted]
    .sort((first, second) => first.line - second.line)
    .map((entry) => entry.text)
    .join("");
}

function listed(verdict: Verdict): string {
  if (verdict.status === "failed") return failure(verdict);
  const reason = verdict.message ? `: ${printable(verdict.message)}` : "";
  return `${placeOf(verdict)}: ${styleText(COLOURS[verdict.status], verdict.status)}${reason}\n`;
}
