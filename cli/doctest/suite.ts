import { countNoun, describeError } from "../../core/text/wording.ts";
import { EXIT, type ExitCode, withoutCredentials } from "../failure.ts";
import { print, printableName } from "../print.ts";
import { countOf, type PageResult, type Reporter, type Results, verdictsOf } from "../reporters/reporter.ts";
import { summaryOf } from "../reporters/summary.ts";
import { text } from "../reporters/text.ts";
import type { TestCluster } from "./cluster.ts";
import type { Page, Test, Verdict } from "./model.ts";
import type { Progress } from "./progress.ts";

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
  const total = pages.flatMap(runnableTests).length;
  if (total > 0) await cluster?.prepare();
  const isListing = cluster === undefined;
  const started = performance.now();
  const waitedBefore = cluster?.milliseconds ?? 0;
  const done: PageResult[] = [];
  let number = 0;
  let loss: unknown;

  async function verdictOn(page: Page, test: Test): Promise<Verdict> {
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
    const verdicts = verdictsOnErrors(page);
    for (const test of page.errors.length > 0 ? [] : page.tests) {
      if (!loss) verdicts.push(await verdictOn(page, test));
    }
    progress.clear();
    done.push({ page, verdicts });
    await print(reporter.page?.({ page, verdicts }, isListing) ?? "");
    if (loss) break;
  }

  const results: Results = {
    pages: done,
    isListing,
    milliseconds: performance.now() - started,
    clusterMilliseconds: (cluster?.milliseconds ?? 0) - waitedBefore,
  };
  await print(reporter.end(results));
  if (reporter !== text) progress.note(summaryOf(results));
  if (loss && number < total) progress.note(`${countNoun(total - number, "test")} did not run.`);
  if (loss) throw loss;
  return countOf(verdictsOf(results), "failed") > 0 ? EXIT.failed : EXIT.success;
}

function runnableTests(page: Page): Test[] {
  return page.errors.length > 0 ? [] : page.tests.filter((test) => test.skip === undefined);
}

/** However many errors a page has, it counts as one failure. */
function verdictsOnErrors({ file, errors }: Page): Verdict[] {
  const [first, ...others] = errors;
  if (!first) return [];
  const message = [
    first.message,
    ...others.map((error) => `${printableName(file)}:${error.line}: ${error.message}`),
  ];
  return [{ file, line: first.line, status: "failed", message: message.join("\n"), milliseconds: 0 }];
}
