import { problemsIn, standIns } from "../../language/check.ts";
import type { Problem } from "../../language/diagnostic.ts";
import { parse } from "../../language/parser.ts";
import { requestsIn } from "../../language/requests.ts";
import type { WireContext } from "../../language/wire.ts";
import { type LintOptions, lintRequest } from "./lint.ts";

/** The errors and warnings of a whole text, in order. Variables get their values later, so none is missed. */
export function lintText(
  text: string,
  options: Omit<LintOptions, "range"> & Pick<WireContext, "api">,
): Problem[] {
  const tree = parse(text);
  return [
    ...problemsIn(text, tree, { variables: standIns(text), api: options.api }),
    ...requestsIn(tree).flatMap((request) => lintRequest(text, request, options)),
  ].sort((one, other) => one.from - other.from);
}
