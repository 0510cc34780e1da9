import { locatedMessage, type Reporter, verdictsOf } from "./reporter.ts";

/** One line for each run, so that a reader can follow `--watch`. */
export const json: Reporter = {
  end(results) {
    const tests = verdictsOf(results).map((verdict) => {
      const { file, line, status } = verdict;
      return { file, line, status, message: locatedMessage(verdict) };
    });
    const unconverted = results.pages.flatMap(({ page }) =>
      page.unconverted.map((line) => ({ file: page.file, line })),
    );
    const report = results.isListing && unconverted.length > 0 ? { tests, unconverted } : { tests };
    // JSON allows these controls unescaped, and some terminals obey them.
    const escaped = JSON.stringify(report).replace(
      /[\x7f-\x9f]/g,
      (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
    );
    return `${escaped}\n`;
  },
};
