/** What a page says, apart from its format and before anything is sent. Lines start at 1. */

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

export interface Remark {
  line: number;
  /** What is wrong, and what to do. */
  message: string;
}

export interface Page {
  file: string;
  setup: Part[];
  teardown: Part[];
  tests: Test[];
  /** The lines of snippets that no marker accounts for. */
  unconverted: number[];
  warnings: Remark[];
  /** With any of these, the page cannot be read as tests. */
  errors: Remark[];
}

export interface Verdict {
  file: string;
  /** The line of the test's first opening delimiter. */
  line: number;
  status: "passed" | "failed" | "skipped" | "ready";
  /** Why it was skipped, or what failed: the request, and a diff by path. */
  message?: string;
  /** The line of the snippet that failed or, in a `.console` file, of the request. */
  failedLine?: number;
  milliseconds: number;
}
