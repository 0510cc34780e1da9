import { YAMLParseError } from "yaml";
import { createLineLocator } from "../../../core/language/source.ts";
import { describeDifferences, findDifferences } from "../../../core/run/differences.ts";
import { shorten, type Value } from "../../../core/run/value.ts";
import { describeError } from "../../../core/text/wording.ts";
import { findUnmatchedLine, matchesSpacedPattern } from "../java/match.ts";
import { type ResponseSnippet, type Snippet, StepFailure } from "../model.ts";
import { replaceTriples } from "./docs-request.ts";
import type { Session } from "./session.ts";
import type { Stash } from "./stash.ts";
import { createPathLocator, parseYaml, UnusableYaml } from "./yaml.ts";

/** Beyond this many pairs of lines, aligning two texts would take noticeable time. */
const MOST_PAIRS = 4_000_000;

type LineFinder = (position: number | undefined) => number | undefined;

/** Compares the previous response with a snippet, whose rewritten text is `text`. */
export function checkResponse(session: Session, snippet: ResponseSnippet, text: string): void {
  const { last, stash } = session;
  if (!last) throw new StepFailure("No request was sent before this response.");
  try {
    const [, pattern] = /^\s*\/(.*)\/\s*$/s.exec(text) ?? [];
    if (pattern === undefined) compareValues(last.value, snippet, text, stash);
    else compareText(last.text, snippet, text, stash.interpolate(pattern));
  } catch (error) {
    throw error instanceof StepFailure ? session.fail(error.message) : error;
  }
}

function compareText(actual: string, snippet: ResponseSnippet, text: string, pattern: string): void {
  if (matchesSpacedPattern(pattern, actual)) return;
  const index = findUnmatchedLine(pattern, actual);
  const line = listPageLines(snippet, text)[createLineLocator(text)(text.indexOf("/")).line - 1 + index];
  const indent = (lines: string): string => shorten(lines.trimEnd(), 2000).replace(/^/gm, "    ");
  const expected = indent(pattern.split("\n").slice(index).join("\n").trimStart());
  throw new StepFailure(
    `The response does not match${line ? ` from line ${line} on` : ""}.\n  expected the pattern:\n${expected}\n  got:\n${indent(actual)}`,
  );
}

function compareValues(actual: Value, snippet: ResponseSnippet, text: string, stash: Stash): void {
  const yaml = replaceTriples(text);
  const findLine = createLineFinder(snippet, text, yaml);
  const differences = findDifferences(stash.resolve(parseExpected(yaml, findLine)), actual);
  if (differences.length === 0) return;
  const findPosition = createPathLocator(yaml);
  const lines = describeDifferences(differences, (path) => findLine(findPosition(path)));
  throw new StepFailure(`The response differs.\n${lines}`);
}

function parseExpected(yaml: string, findLine: LineFinder): Value {
  try {
    return parseYaml(yaml);
  } catch (error) {
    if (error instanceof UnusableYaml)
      throw new StepFailure(`Cannot read the expected response. ${error.message}.`);
    const line = findLine(error instanceof YAMLParseError ? error.pos[0] : undefined);
    const cause = describeError(error);
    throw new StepFailure(
      `The expected response is not JSON or YAML${line ? ` at line ${line}` : ""}: ${cause}. If it is text, add TESTRESPONSE[non_json].`,
    );
  }
}

/** Turns positions in `text`, which has the same lines as the snippet's rewritten text, into lines of the page. */
export function createLineFinder(snippet: Snippet, rewritten: string, text: string = rewritten): LineFinder {
  const locate = createLineLocator(text);
  let pageLines: (number | undefined)[] | undefined;
  return (position) => {
    pageLines ??= listPageLines(snippet, rewritten);
    return position === undefined ? undefined : pageLines[locate(position).line - 1];
  };
}

/**
 * The page's line for each line of a snippet's rewritten text. Substitutions add, drop and change lines, so
 * the two texts are aligned. A line that a substitution added has none.
 */
function listPageLines({ text, textLine }: Snippet, rewritten: string): (number | undefined)[] {
  const written = splitLines(text);
  const indexes = rewritten === text ? [...written.keys()] : align(written, splitLines(rewritten));
  return indexes.map((index) => (index === undefined ? undefined : textLine + index));
}

function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.trim());
}

/** Equal lines score highest, then lines with the same key, then any two. */
function scorePair(written = "", rewritten = ""): number {
  if (written === rewritten) return 6;
  const key = written.slice(0, written.indexOf(":") + 1);
  return key !== "" && rewritten.startsWith(key) ? 5 : 1;
}

/** For each rewritten line, the index of the written line that it comes from. */
function align(written: string[], rewritten: string[]): (number | undefined)[] {
  const width = rewritten.length + 1;
  if (written.length * width > MOST_PAIRS) {
    // `non_json` and most substitutions keep every line where it is.
    const hasSameLines = written.findLastIndex(Boolean) === rewritten.findLastIndex(Boolean);
    return hasSameLines ? [...written.keys()] : [];
  }
  const scores = new Uint32Array((written.length + 1) * width);
  const score = (row: number, column: number): number => scores[row * width + column] ?? 0;
  const paired = (row: number, column: number): number =>
    score(row + 1, column + 1) + scorePair(written[row], rewritten[column]);
  for (let row = written.length - 1; row >= 0; row--) {
    for (let column = rewritten.length - 1; column >= 0; column--) {
      scores[row * width + column] = Math.max(
        paired(row, column),
        score(row + 1, column),
        score(row, column + 1),
      );
    }
  }
  const origins: (number | undefined)[] = [];
  for (let row = 0; row < written.length && origins.length < rewritten.length; ) {
    const best = score(row, origins.length);
    if (best === paired(row, origins.length)) origins.push(row++);
    else if (best === score(row + 1, origins.length)) row++;
    else origins.push(undefined);
  }
  return origins;
}
