import type { SyntaxNode, Tree } from "@lezer/common";
import { excerpt, type Problem, warningAt } from "./problem.ts";
import { blocksIn } from "./requests.ts";
import { type Source, textOf } from "./source.ts";
import { syntaxErrors } from "./syntax-errors.ts";
import { readsResponse, referencesIn } from "./variables.ts";
import { toWire, type WireContext } from "./wire.ts";

function duplicateKeys(source: Source, request: SyntaxNode): Problem[] {
  const problems: Problem[] = [];
  const openObjects: Set<string>[] = [];
  const text = textOf(source, request);
  request.cursor().iterate(
    (node) => {
      if (node.name === "Object") openObjects.push(new Set());
      if (node.name !== "PropertyName") return;
      const key = text.slice(node.from - request.from, node.to - request.from);
      const keys = openObjects.at(-1);
      if (keys?.has(key)) problems.push(warningAt(node, `Duplicate key ${excerpt(key)} in this object.`));
      keys?.add(key);
    },
    (node) => {
      if (node.name === "Object") openObjects.pop();
    },
  );
  return problems;
}

/** What can be said of a request before the one above it has been answered. */
function requestProblems(source: Source, request: SyntaxNode, context: WireContext): Problem[] {
  const awaited = referencesIn(textOf(source, request)).filter(({ name }) => readsResponse(name));
  // `{}` is acceptable wherever a variable can stand.
  const variables = { ...Object.fromEntries(awaited.map(({ name }) => [name, "{}"])), ...context.variables };
  return [...toWire(source, request, { ...context, variables }).problems, ...duplicateKeys(source, request)];
}

/** The errors and warnings of the requests, and of the text between them, that touch the range. */
export function problemsIn(
  source: Source,
  tree: Tree,
  context: WireContext = {},
  from = 0,
  to: number = tree.length,
): Problem[] {
  return blocksIn(tree, from, to).flatMap((block) =>
    block.name === "Request" ? requestProblems(source, block, context) : syntaxErrors(source, block),
  );
}
