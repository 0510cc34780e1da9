import { countNoun } from "../../core/text/wording.ts";
import { countOf, type Results, verdictsOf } from "./reporter.ts";

/** One line: the counts, and where the time went. */
export function summaryOf(results: Results): string {
  const verdicts = verdictsOf(results);
  const pages = countNoun(results.pages.length, "page");
  const failedAndSkipped = `${countOf(verdicts, "failed")} failed, ${countOf(verdicts, "skipped")} skipped`;
  const unconverted = results.pages.reduce((sum, { page }) => sum + page.unconverted.length, 0);
  if (verdicts.length === 0 && !(results.isListing && unconverted > 0)) {
    return `No tests found in ${pages}. A test is a [source,console] block in AsciiDoc, or a console fence in Markdown.`;
  }
  if (results.isListing) {
    return `${countOf(verdicts, "ready")} ready, ${failedAndSkipped}, ${unconverted} unconverted in ${pages}.`;
  }
  const times = `${seconds(results.milliseconds)} in all, ${seconds(results.clusterMilliseconds)} in the cluster`;
  return `${countOf(verdicts, "passed")} passed, ${failedAndSkipped} in ${pages}. ${times}.`;
}

function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}
