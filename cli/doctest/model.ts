import { describeError } from "../../core/text/wording.ts";
import type { FileReport } from "../reporters/reporter.ts";

// The tests of a page, whatever its format. Lines start at 1.

export interface Substitution {
  /** In Java's syntax. */
  pattern: string;
  replacement: string;
}

/** Applied to a snippet's text in written order. */
export type Rewrite = Substitution | "non_json";

export interface Snippet {
  /** The line of the opening delimiter, or 1 in a `.console` file, which has none. */
  line: number;
  /** The line on which the text starts. */
  textLine: number;
  /** Without callouts and trailing spaces, and ending in a newline. */
  text: string;
  rewrites: Rewrite[];
}

export interface RequestSnippet extends Snippet {
  kind: "request";
  /** "console" is the playground's language, as in a `.console` file. */
  dialect: "docs" | "console";
  setups: string[];
  teardowns: string[];
  /** A kind such as `missing`, or `/pattern/`. */
  catch?: string;
  warnings: string[];
  skipsShardFailures: boolean;
}

export interface ResponseSnippet extends Snippet {
  kind: "response";
}

/** A skipped response is left out. */
export type Part = RequestSnippet | ResponseSnippet;

export interface Test {
  line: number;
  parts: Part[];
  /** The reason, if it is skipped. */
  skip?: string;
}

/** A page that has `errors` cannot be read as tests. */
export interface Page extends Omit<FileReport, "results"> {
  setup: Part[];
  teardown: Part[];
  tests: Test[];
}

/** It fails a test. Any other error, such as a cluster that is out of reach, ends the run. */
export class StepFailure extends Error {}

/** Runs work on a page's own text, so that any error fails only that test. */
export function asStep<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new StepFailure(describeError(error));
  }
}

/** Says where the work failed, in front of its `StepFailure`'s message. */
export function prefixFailure(prefix: string, work: Promise<void>): Promise<void> {
  return work.catch((error: unknown) => {
    throw error instanceof StepFailure ? new StepFailure(`${prefix}: ${error.message}`) : error;
  });
}
