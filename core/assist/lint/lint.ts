import type { SyntaxNode } from "@lezer/common";
import { type DefinedApi, mayBeOtherApi } from "../../api/api.ts";
import { parameterName, splitPath } from "../../api/router.ts";
import { createPlaceholders, findDiagnostics } from "../../language/check.ts";
import type { Diagnostic } from "../../language/diagnostic.ts";
import { parse } from "../../language/parser.ts";
import { findUrl, isDocument, listRequests } from "../../language/requests.ts";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { encodeUrl } from "../../language/url.ts";
import { BodyShapes } from "../body-shapes.ts";
import { describeRoute, type EndpointMatch, findEndpoint } from "../endpoint.ts";
import type { Shape } from "../shape.ts";
import { BodyLinter, listChildrenWithin } from "./body.ts";
import { Expectation } from "./expectation.ts";
import { lintMethod, lintQuery } from "./head.ts";
import { Warnings } from "./warnings.ts";

/** The errors and warnings of a whole text, in order. A variable without a value is not reported. */
export function lintText(text: string, api: DefinedApi): Diagnostic[] {
  const tree = parse(text);
  return [
    ...findDiagnostics(text, tree, { variables: createPlaceholders(text), api }),
    ...listRequests(tree).flatMap((request) => lintRequest(text, request, api)),
  ].sort((one, other) => one.from - other.from);
}

/**
 * The warnings for a Request node of a full parse, in order. Syntax errors are not among them. With a `range`, only
 * what touches it is checked, so the work does not depend on the length of the request.
 */
export function lintRequest(
  source: Source,
  request: SyntaxNode,
  api: DefinedApi,
  range: Range = request,
): Diagnostic[] {
  const match = findEndpoint(source, request, api);
  const url = findUrl(request);
  const path = url?.firstChild;
  if (!match || !path || !request.firstChild || isGuess(match, sliceText(source, path))) return [];

  // The definitions describe Elasticsearch, so on OpenSearch only a near miss of a known name is reported.
  const warnings = new Warnings(api.engine?.product === "opensearch");
  const { definition } = match.endpoint;
  lintMethod(source, request.firstChild, match, warnings);
  if (match.takesMethod) warnings.deprecation(path, describeRoute(match.route), definition);
  if (url.lastChild?.name === "Query") lintQuery(source, url.lastChild, match, warnings);

  const shapes = new BodyShapes(source, request, definition, api.definitions);
  const linter = new BodyLinter(source, request, range, warnings);
  const expectations = new WeakMap<Shape, Expectation>();
  for (const [node, shape] of shapes.each(listDocumentsWithin(request, range, shapes))) {
    if (warnings.isFull) break;
    // With a bracket missing, keys stand at depths that nobody meant.
    if (!shape || node.lastChild?.type.isError) continue;
    const expected = expectations.get(shape) ?? new Expectation(shape);
    expectations.set(shape, expected);
    linter.check({ node, expected });
  }
  return warnings.list.filter(({ from, to }) => from <= range.to && to >= range.from);
}

/** Whether the path may well be another endpoint: a variable can hold slashes, and a name can be a new API. */
function isGuess({ route, takesMethod }: EndpointMatch, path: string): boolean {
  const hasNoLiteral = !route.isKibana && splitPath(route.pattern).every(parameterName);
  if (path.includes("${") && (hasNoLiteral || (!takesMethod && path.endsWith("}")))) return true;
  return !takesMethod && mayBeOtherApi(encodeUrl(path), route);
}

/** The documents that touch the range, after the action line to which the first of them belongs. */
function* listDocumentsWithin(request: SyntaxNode, range: Range, shapes: BodyShapes): Generator<SyntaxNode> {
  let isFirst = true;
  for (const child of listChildrenWithin(request, range)) {
    if (!isDocument(child)) continue;
    const leader = isFirst && shapes.findLeader(child.from);
    if (leader) yield leader;
    isFirst = false;
    yield child;
  }
}
