import { styleText } from "node:util";
import { countNoun } from "../../core/text/wording.ts";
import { printable, printableName } from "../terminal.ts";
import {
  countStatus,
  type FileReport,
  formatLocation,
  listResults,
  type Reporter,
  type RunReport,
  type TestResult,
} from "./reporter.ts";

const COLOURS = { passed: "green", failed: "red", skipped: "yellow", ready: "green" } as const;

export const text: Reporter = {
  file: (report, isListing) => (isListing ? formatListing(report) : formatFile(report)),
  end: (report) => `${formatSummary(report)}\n`,
};

function formatFile({ file, results }: FileReport): string {
  if (results.length === 0) return "";
  const failures = results.filter((result) => result.status === "failed").map(formatFailure);
  const counts = (["passed", "failed", "skipped"] as const)
    .filter((status) => countStatus(results, status) > 0)
    .map((status) => styleText(COLOURS[status], `${countStatus(results, status)} ${status}`));
  return `${printableName(file)}: ${counts.join(", ")}\n${failures.length > 0 ? "\n" : ""}${failures.join("")}`;
}

function formatFailure(result: TestResult): string {
  const { line, failedLine = line, message = "" } = result;
  const test = failedLine === line ? "" : ` (in the test at line ${line})`;
  const body = printable(message)
    .trimEnd()
    .replace(/^(?=.)/gm, "  ");
  return `${formatLocation(result)}: ${styleText(COLOURS.failed, "failed")}${test}\n${body}\n\n`;
}

function formatListing({ file, results, unconverted }: FileReport): string {
  const untested = unconverted.map((line) => ({
    line,
    text: `${printableName(file)}:${line}: unconverted\n`,
  }));
  return [...results.map((result) => ({ line: result.line, text: formatListed(result) })), ...untested]
    .sort((first, second) => first.line - second.line)
    .map((entry) => entry.text)
    .join("");
}

function formatListed(result: TestResult): string {
  if (result.status === "failed") return formatFailure(result);
  const reason = result.message ? `: ${printable(result.message)}` : "";
  return `${formatLocation(result)}: ${styleText(COLOURS[result.status], result.status)}${reason}\n`;
}

/** One line: the counts, and where the time went. */
export function formatSummary(report: RunReport): string {
  const results = listResults(report);
  const pages = countNoun(report.files.length, "page");
  const failedAndSkipped = `${countStatus(results, "failed")} failed, ${countStatus(results, "skipped")} skipped`;
  const unconverted = report.files.reduce((sum, file) => sum + file.unconverted.length, 0);
  if (results.length === 0 && !(report.isListing && unconverted > 0)) {
    return `No tests found in ${pages}. A test is a [source,console] block in AsciiDoc, or a console fence in Markdown.`;
  }
  if (report.isListing) {
    return `${countStatus(results, "ready")} ready, ${failedAndSkipped}, ${unconverted} unconverted in ${pages}.`;
  }
  const times = `${formatSeconds(report.milliseconds)} in all, ${formatSeconds(report.clusterMilliseconds)} in the cluster`;
  return `${countStatus(results, "passed")} passed, ${failedAndSkipped} in ${pages}. ${times}.`;
}

function formatSeconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}
