import { isAbsolute, relative, sep } from "node:path";
import { printable } from "../terminal.ts";
import {
  countStatus,
  type FileReport,
  formatLocation,
  type LineDiagnostic,
  listResults,
  type Reporter,
  type TestResult,
} from "./reporter.ts";

// The reporters whose output is read by programs.

/** It prints one line for each run, so that a program can follow `--watch`. */
export const json: Reporter = {
  end(run) {
    const tests = listResults(run).map((result) => {
      const { file, line, status } = result;
      return { file, line, status, message: formatMessage(result) };
    });
    const unconverted = run.files.flatMap(({ file, unconverted }) =>
      unconverted.map((line) => ({ file, line })),
    );
    const report = run.isListing && unconverted.length > 0 ? { tests, unconverted } : { tests };
    // JSON allows these controls unescaped, and some terminals obey them.
    const escaped = JSON.stringify(report).replace(
      /[\x7f-\x9f]/g,
      (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
    );
    return `${escaped}\n`;
  },
};

const UNCONVERTED = "This snippet is not tested. Make it a Console snippet, or mark it NOTCONSOLE.";

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export const github: Reporter = {
  file({ file, results, errors, warnings, unconverted }, isListing) {
    const failures = results
      .filter((result) => result.status === "failed")
      .map(({ line, failedLine = line, message = "" }) => ({ line: failedLine, message }));
    const notices = isListing ? unconverted.map((line) => ({ line, message: UNCONVERTED })) : [];
    const byLevel = { error: errors.length > 0 ? errors : failures, warning: warnings, notice: notices };
    return Object.entries(byLevel)
      .flatMap(([level, list]) => list.map((diagnostic) => formatCommand(level, file, diagnostic)))
      .join("");
  },
  end: () => "",
};

function formatCommand(level: string, file: string, { line, message }: LineDiagnostic): string {
  const path = toRepositoryPath(file);
  // The log shows no property, so the message repeats the file and the line.
  const text = escapeCommand(`${path}:${line}: ${message}`, /[%\r\n]/g);
  return `::${level} file=${escapeCommand(path, /[%\r\n:,]/g)},line=${line},title=Snippet test::${text}\n`;
}

/** GitHub finds a file by its path from the repository's root, whatever the step's working folder. */
function toRepositoryPath(file: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE || ".", file);
  const isOutside = path.startsWith(`..${sep}`) || isAbsolute(path);
  return (isOutside ? file : path).replaceAll(sep, "/");
}

function escapeCommand(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}

/** XML 1.0 cannot hold these characters, not even as references. */
const FORBIDDEN = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

type Attributes = Record<string, string | number>;

export const junit: Reporter = {
  end: (run) =>
    [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<testsuites${formatAttributes({ name: "searchpad", ...countTotals(listResults(run)) })}>`,
      ...run.files.filter(({ results }) => results.length > 0).flatMap(formatSuite),
      "</testsuites>\n",
    ].join("\n"),
};

function formatSuite({ file, results }: FileReport): string[] {
  return [
    `  <testsuite${formatAttributes({ name: file, ...countTotals(results) })}>`,
    ...results.map(formatCase),
    "  </testsuite>",
  ];
}

function formatCase(result: TestResult): string {
  const { file, line, milliseconds } = result;
  const facts = { name: `${file}:${line}`, classname: file, file, line, time: formatSeconds(milliseconds) };
  const start = `    <testcase${formatAttributes(facts)}`;
  return result.status === "passed"
    ? `${start}/>`
    : `${start}>\n      ${formatReason(result)}\n    </testcase>`;
}

/** A test that was only listed did not run, which JUnit can only call skipped. */
function formatReason(result: TestResult): string {
  const message = formatMessage(result) ?? result.status;
  if (result.status !== "failed") return `<skipped${formatAttributes({ message })}/>`;
  const [headline = ""] = message.split("\n");
  return `<failure${formatAttributes({ message: headline })}>${escapeXml(message, /[&<>\r]/g)}</failure>`;
}

function countTotals(results: TestResult[]): Attributes {
  return {
    tests: results.length,
    failures: countStatus(results, "failed"),
    errors: 0,
    skipped: countStatus(results, "skipped") + countStatus(results, "ready"),
    time: formatSeconds(results.reduce((sum, result) => sum + result.milliseconds, 0)),
  };
}

function formatAttributes(values: Attributes): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(String(value), /[&<>"\t\n\r]/g)}"`)
    .join("");
}

function escapeXml(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, "\ufffd")
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function formatSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

/** A failure's message starts with the line that failed, because the formats' own fields give the test's line. */
function formatMessage(result: TestResult): string | undefined {
  return result.status === "failed" ? `${formatLocation(result)}: ${result.message ?? ""}` : result.message;
}
