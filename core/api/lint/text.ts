import { parse } from "../../language/parser.ts";
import type { Problem } from "../../language/problem.ts";
import { problemsIn } from "../../language/problems.ts";
import { requestsIn } from "../../language/requests.ts";
import { referencesIn } from "../../language/variables.ts";
import { type LintOptions, lintRequest } from "./lint.ts";

/** The errors and warnings of a whole text, in order. Variables get their values later, so none is missed. */
export function lintText(text: string, options: Omit<LintOptions, "range">): Problem[] {
  const tree = parse(text);
  // `{}` is acceptable wherever a variable can stand.
  const variables = Object.fromEntries(referencesIn(text).map(({ name }) => [name, "{}"]));
  return [
    ...problemsIn(text, tree, { variables }),
    ...requestsIn(tree).flatMap((request) => lintRequest(text, request, options)),
  ].sort((one, other) => one.from - other.from);
}
