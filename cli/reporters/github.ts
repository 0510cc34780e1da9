import { isAbsolute, relative, sep } from "node:path";
import { printable } from "../diagnostic.ts";
import type { Remark } from "../doctest/model.ts";
import type { Reporter } from "./reporter.ts";

const UNCONVERTED = "This snippet is not tested. Make it a Console snippet, or mark it NOTCONSOLE.";

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export const github: Reporter = {
  page({ page, verdicts }, isListing) {
    const failures = verdicts
      .filter((verdict) => verdict.status === "failed")
      .map(({ line, failedLine = line, message = "" }) => ({ line: failedLine, message }));
    const errors = page.errors.length > 0 ? page.errors : failures;
    const notices = isListing ? page.unconverted.map((line) => ({ line, message: UNCONVERTED })) : [];
    return [
      ...errors.map((remark) => command("error", page.file, remark)),
      ...page.warnings.map((remark) => command("warning", page.file, remark)),
      ...notices.map((remark) => command("notice", page.file, remark)),
    ].join("");
  },
  end: () => "",
};

function command(level: string, file: string, { line, message }: Remark): string {
  const path = inRepository(file);
  // The log shows no property, so the message repeats the place.
  const text = escaped(`${path}:${line}: ${message}`, /[%\r\n]/g);
  return `::${level} file=${escaped(path, /[%\r\n:,]/g)},line=${line},title=Snippet test::${text}\n`;
}

/** GitHub finds a file by its path from the repository's root, whatever the step's working folder. */
function inRepository(file: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE || ".", file);
  const isOutside = path.startsWith(`..${sep}`) || isAbsolute(path);
  return (isOutside ? file : path).replaceAll(sep, "/");
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
