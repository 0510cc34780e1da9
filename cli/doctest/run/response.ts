import { isMap, isNode, isScalar, isSeq, parseDocument, YAMLParseError } from "yaml";
import { describeError } from "../../../core/text/wording.ts";
import type { ResponseSnippet } from "../model.ts";
import { describeDifferences, differences } from "./difference.ts";
import { linesAbove, pageLine } from "./page-line.ts";
import type { Path } from "./path.ts";
import { findUnmatchedLine, matchesSpacedPattern } from "./pattern.ts";
import { describeRequest } from "./perform.ts";
import type { Exchange, Session } from "./session.ts";
import { StepFailure } from "./step-failure.ts";
import { withoutTriples } from "./triple-quotes.ts";
import { parseYaml, shortened, UnusableYaml, type Value, YAML_OPTIONS } from "./value.ts";

/** Compares the previous response with a snippet, whose rewritten text is `text`. */
export function checkResponse(session: Session, snippet: ResponseSnippet, text: string): void {
  const { last } = session;
  if (!last) throw new StepFailure("No request was sent before this response.");
  try {
    const [, pattern] = /^\s*\/(.*)\/\s*$/s.exec(text) ?? [];
    if (pattern === undefined) compareValues(session, last, snippet, text);
    else compareText(last, snippet, text, session.stash.interpolate(pattern));
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    throw new StepFailure(`${error.message}\n${describeRequest(last.request)}`);
  }
}

function compareText(last: Exchange, snippet: ResponseSnippet, text: string, pattern: string): void {
  if (matchesSpacedPattern(pattern, last.text)) return;
  const index = findUnmatchedLine(pattern, last.text);
  const line = pageLine(snippet, text, linesAbove(text, text.indexOf("/")) + index);
  const block = (lines: string): string => shortened(lines.trimEnd(), 2000).replace(/^/gm, "    ");
  const expected = block(pattern.split("\n").slice(index).join("\n").trimStart());
  throw new StepFailure(
    `The response does not match${line ? ` from line ${line} on` : ""}.\n  expected the pattern:\n${expected}\n  got:\n${block(last.text)}`,
  );
}

function compareValues(session: Session, last: Exchange, snippet: ResponseSnippet, text: string): void {
  const yaml = withoutTriples(text);
  const lineAt = (position: number | undefined): number | undefined =>
    position === undefined ? undefined : pageLine(snippet, text, linesAbove(yaml, position));
  const found = differences(session.stash.resolve(expectedIn(yaml, lineAt)), last.body);
  if (found.length === 0) return;
  const { contents } = parseDocument(yaml, YAML_OPTIONS);
  const lines = describeDifferences(found, (path) => lineAt(positionOf(contents, path)));
  throw new StepFailure(`The response differs.\n${lines}`);
}

function expectedIn(yaml: string, lineAt: (position: number | undefined) => number | undefined): Value {
  try {
    return parseYaml(yaml);
  } catch (error) {
    if (error instanceof UnusableYaml)
      throw new StepFailure(`Cannot read the expected response. ${error.message}.`);
    const line = lineAt(error instanceof YAMLParseError ? error.pos[0] : undefined);
    const cause = describeError(error);
    throw new StepFailure(
      `The expected response is not JSON or YAML${line ? ` at line ${line}` : ""}: ${cause}. If it is text, add TESTRESPONSE[non_json].`,
    );
  }
}

/** Where the value at a path is written, or else the nearest one that would hold it. */
function positionOf(root: unknown, path: Path): number | undefined {
  let node = root;
  for (const key of path) {
    let member: unknown;
    if (isSeq(node)) member = node.items[Number(key)];
    if (isMap(node)) {
      member = node.items.findLast((pair) => isScalar(pair.key) && String(pair.key.value) === key)?.value;
    }
    if (!member) break;
    node = member;
  }
  return isNode(node) ? node.range?.[0] : undefined;
}
