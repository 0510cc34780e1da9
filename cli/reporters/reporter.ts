import { printableName } from "../terminal.ts";

export const REPORTER_NAMES = ["text", "json", "junit", "github"] as const;

export type ReporterName = (typeof REPORTER_NAMES)[number];

/** An error or a warning about a line of a file. Lines start at 1. */
export interface LineDiagnostic {
  line: number;
  message: string;
}

export interface TestResult {
  file: string;
  /** The line on which the test starts. */
  line: number;
  status: "passed" | "failed" | "skipped" | "ready";
  /** Why it was skipped, or what failed. */
  message?: string;
  /** The line of the snippet or the request that failed. */
  failedLine?: number;
  milliseconds: number;
}

export interface FileReport {
  file: string;
  results: TestResult[];
  /** Why the file cannot be read as tests. It then has one failed result that says the same. */
  errors: LineDiagnostic[];
  warnings: LineDiagnostic[];
  /** The lines of code blocks that look like requests, and are not tested. */
  unconverted: number[];
}

export interface RunReport {
  files: FileReport[];
  /** Nothing was sent, because of `--list`. */
  isListing: boolean;
  /** From the first test to the last, without the start of the sandbox. */
  milliseconds: number;
  /** The part of that time that was spent waiting for the cluster. */
  clusterMilliseconds: number;
}

/** Gives the text for standard output: some after each file, or all of it at the end. */
export interface Reporter {
  file?(report: FileReport, isListing: boolean): string;
  end(report: RunReport): string;
}

export function countStatus(results: TestResult[], status: TestResult["status"]): number {
  return results.filter((result) => result.status === status).length;
}

export function listResults({ files }: RunReport): TestResult[] {
  return files.flatMap((file) => file.results);
}

/** `file:line` of what failed, or else of the test. */
export function formatLocation({ file, line, failedLine }: TestResult): string {
  return `${printableName(file)}:${failedLine ?? line}`;
}
