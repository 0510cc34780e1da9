import { countNoun, describeError } from "../../core/text/wording.ts";
import { EXIT, type ExitCode, withoutCredentials } from "../failure.ts";
import {
  countStatus,
  type FileReport,
  listResults,
  type Reporter,
  type RunReport,
  type TestResult,
} from "../reporters/reporter.ts";
import { formatSummary, text } from "../reporters/text.ts";
import { print, printable, printableName } from "../terminal.ts";
import type { TestCluster } from "./cluster.ts";
import type { Page, Test } from "./model.ts";

export interface Suite {
  /** Undefined with `--list`. */
  cluster: TestCluster | undefined;
  reporter: Reporter;
  progress: Progress;
  signal: AbortSignal;
}

/** Tests the pages and reports on them. If the cluster is lost, it reports what it has before it rejects. */
export async function runSuite(suite: Suite, pages: Page[]): Promise<ExitCode> {
  const { cluster, reporter, progress, signal } = suite;
  const total = pages.flatMap(listRunnable).length;
  if (total > 0) await cluster?.prepare();
  const isListing = cluster === undefined;
  const started = performance.now();
  const waitedBefore = cluster?.milliseconds ?? 0;
  const files: FileReport[] = [];
  let number = 0;
  /** Why the cluster can take no more tests. */
  let loss: unknown;

  async function runOne(page: Page, test: Test): Promise<TestResult> {
    const untested = { file: page.file, line: test.line, milliseconds: 0 };
    if (test.skip !== undefined) return { ...untested, status: "skipped", message: test.skip };
    if (!cluster) return { ...untested, status: "ready" };
    number += 1;
    progress.show(`Test ${number} of ${total}: ${printableName(page.file)}:${test.line}`);
    try {
      return await cluster.run(page, test);
    } catch (error) {
      signal.throwIfAborted();
      loss = error;
      return { ...untested, status: "failed", message: withoutCredentials(describeError(error)) };
    }
  }

  for (const page of pages) {
    for (const { line, message } of page.warnings)
      progress.note(`${printableName(page.file)}:${line}: warning: ${message}`);
    const results = failOnErrors(page);
    for (const test of page.errors.length > 0 ? [] : page.tests) {
      if (!loss) results.push(await runOne(page, test));
    }
    progress.clear();
    const report = { ...page, results };
    files.push(report);
    await print(reporter.file?.(report, isListing) ?? "");
    if (loss) break;
  }

  const run: RunReport = {
    files,
    isListing,
    milliseconds: performance.now() - started,
    clusterMilliseconds: (cluster?.milliseconds ?? 0) - waitedBefore,
  };
  await print(reporter.end(run));
  if (reporter !== text) progress.note(formatSummary(run));
  if (loss && number < total) progress.note(`${countNoun(total - number, "test")} did not run.`);
  if (loss) throw loss;
  return countStatus(listResults(run), "failed") > 0 ? EXIT.failed : EXIT.success;
}

function listRunnable(page: Page): Test[] {
  return page.errors.length > 0 ? [] : page.tests.filter((test) => test.skip === undefined);
}

/** However many errors a page has, it counts as one failure. */
function failOnErrors({ file, errors }: Page): TestResult[] {
  const [first, ...others] = errors;
  if (!first) return [];
  const more = others.map(({ line, message }) => `\n${printableName(file)}:${line}: ${message}`).join("");
  return [{ file, line: first.line, status: "failed", message: first.message + more, milliseconds: 0 }];
}

const LOG_INTERVAL = 10_000;
const CLEAR_LINE = "\r\x1b[K";

/** Writes notes and progress to standard error. A terminal gets one line that changes, and a log a line every ten seconds. */
export class Progress {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  #isShown = false;
  #lastNote = performance.now();

  note(message: string): void {
    this.clear();
    this.#lastNote = performance.now();
    console.error(printable(message));
  }

  show(status: string): void {
    if (this.#isTerminal) {
      // A line that wraps could not be cleared.
      const width = (process.stderr.columns || 80) - 1;
      process.stderr.write(CLEAR_LINE + printable(status).slice(0, width));
      this.#isShown = true;
    } else if (performance.now() - this.#lastNote >= LOG_INTERVAL) {
      this.note(status);
    }
  }

  clear(): void {
    if (this.#isShown) process.stderr.write(CLEAR_LINE);
    this.#isShown = false;
  }
}
