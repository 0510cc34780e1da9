import type { SyntaxNode } from "@lezer/common";
import { type Definitions, placeholderIn } from "../../api/definitions.ts";
import type { Match } from "../../api/match.ts";
import { formatTarget, splitPath } from "../../api/router.ts";
import { findUrl, isDocument } from "../../language/requests.ts";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { encodeUrl } from "../../language/url.ts";
import { BodyShapes, endpointOf } from "../body-shapes.ts";
import type { Shape } from "../shape.ts";
import { BodyLinter, childrenWithin } from "./body.ts";
import { Expectation } from "./expectation.ts";
import { type Finding, Findings } from "./finding.ts";
import { lintMethod, lintQuery } from "./head.ts";

export type { Finding, FindingKind } from "./finding.ts";

export interface LintOptions {
  definitions: Definitions;
  /** For OpenSearch, which the definitions do not describe: report only what looks like a slip of a known name. */
  nearMissesOnly?: boolean;
  /** Report only what touches this range. The work then does not depend on the length of the request. */
  range?: Range;
}

/** The warnings for a Request node of a full parse, in order. Syntax errors are not among them. */
export function lintRequest(source: Source, request: SyntaxNode, options: LintOptions): Finding[] {
  const { definitions, nearMissesOnly = false, range = request } = options;
  const match = endpointOf(source, request, definitions);
  const url = findUrl(request);
  const path = url?.firstChild;
  if (!match || !path || !request.firstChild || isGuess(match, sliceText(source, path))) return [];

  const findings = new Findings(nearMissesOnly);
  lintMethod(source, request.firstChild, match, findings);
  if (match.takesMethod) findings.deprecation(path, match.pattern, match.definition);
  if (url.lastChild?.name === "Query") lintQuery(source, url.lastChild, match, findings);

  const shapes = new BodyShapes(source, request, match, definitions);
  const linter = new BodyLinter(source, request, range, findings);
  const expectations = new WeakMap<Shape, Expectation>();
  for (const [node, shape] of shapes.each(documentsWithin(request, range, shapes))) {
    if (findings.isFull) break;
    // With a bracket missing, keys stand at depths that nobody meant.
    if (!shape || node.lastChild?.type.isError) continue;
    const expected = expectations.get(shape) ?? new Expectation(shape);
    expectations.set(shape, expected);
    linter.value({ node, expected });
  }
  return findings.list.filter(({ from, to }) => from <= range.to && to >= range.from);
}

/** Whether the path may well be another endpoint: a variable can hold slashes, and a name can be a new API. */
function isGuess({ parts, takesMethod }: Match, path: string): boolean {
  const isParameter = (part: string): boolean => placeholderIn(part) !== undefined;
  if (path.includes("${") && (parts.every(isParameter) || (!takesMethod && path.endsWith("}")))) return true;
  const segments = splitPath(formatTarget(encodeUrl(path)).replace(/^kbn:/, "kbn:/").replace("//", "/"));
  return (
    !takesMethod && parts.some((part, index) => isParameter(part) && /^_(?!all$)/.test(segments[index] ?? ""))
  );
}

/** The documents that touch the range, after the action line to which the first of them belongs. */
function* documentsWithin(request: SyntaxNode, range: Range, shapes: BodyShapes): Generator<SyntaxNode> {
  let isFirst = true;
  for (const child of childrenWithin(request, range)) {
    if (!isDocument(child)) continue;
    const leader = isFirst && shapes.leaderOf(child.from);
    if (leader) yield leader;
    isFirst = false;
    yield child;
  }
}
