import type { Page, Verdict } from "../doctest/model.ts";
import { printableName } from "../print.ts";

export const REPORTER_NAMES = ["text", "json", "junit", "github"] as const;

export type ReporterName = (typeof REPORTER_NAMES)[number];

export interface PageResult {
  page: Page;
  verdicts: Verdict[];
}

export interface Results {
  pages: PageResult[];
  /** Nothing was sent, because of `--list`. */
  isListing: boolean;
  /** From the first test to the last, without the start of the sandbox. */
  milliseconds: number;
  /** The part of that time spent waiting for the cluster's answers. */
  clusterMilliseconds: number;
}

/** Gives the text for standard output: some after each page, or all of it at the end. */
export interface Reporter {
  page?(result: PageResult, isListing: boolean): string;
  end(results: Results): string;
}

export function countOf(verdicts: Verdict[], status: Verdict["status"]): number {
  return verdicts.filter((verdict) => verdict.status === status).length;
}

export function verdictsOf({ pages }: Results): Verdict[] {
  return pages.flatMap((result) => result.verdicts);
}

/** `page:line` of the snippet that failed, or else of the test. */
export function placeOf({ file, line, failedLine }: Verdict): string {
  return `${printableName(file)}:${failedLine ?? line}`;
}

/** For formats whose own fields give the line of the test, not of the snippet that failed. */
export function locatedMessage(verdict: Verdict): string | undefined {
  return verdict.status === "failed" ? `${placeOf(verdict)}: ${verdict.message ?? ""}` : verdict.message;
}
