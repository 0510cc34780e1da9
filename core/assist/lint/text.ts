import { findDiagnostics, standIns } from "../../language/check.ts";
import type { Diagnostic } from "../../language/diagnostic.ts";
import { parse } from "../../language/parser.ts";
import { listRequests } from "../../language/requests.ts";
import type { WireContext } from "../../language/wire.ts";
import { type LintOptions, lintRequest } from "./lint.ts";

/** The errors and warnings of a whole text, in order. Variables get their values later, so none is missed. */
export function lintText(
  text: string,
  options: Omit<LintOptions, "range"> & Pick<WireContext, "api">,
): Diagnostic[] {
  const tree = parse(text);
  return [
    ...findDiagnostics(text, tree, { variables: standIns(text), api: options.api }),
    ...listRequests(tree).flatMap((request) => lintRequest(text, request, options)),
  ].sort((one, other) => one.from - other.from);
}
