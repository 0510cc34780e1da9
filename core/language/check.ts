import type { SyntaxNode, Tree } from "@lezer/common";
import { encodeToken } from "./body.ts";
import { type Diagnostic, excerpt, warningAt } from "./diagnostic.ts";
import { listBlocks, type Walk, walkOver, walkWithin } from "./requests.ts";
import { type Range, type Source, sliceText } from "./source.ts";
import { findSyntaxErrors } from "./syntax-errors.ts";
import { listReferences, readsResponse, Variables } from "./variables.ts";
import { readHead, toWire, type WireContext } from "./wire.ts";

/** A request longer than this is checked only in the ranges that are asked for. */
const LONG_REQUEST = 50_000;
const MAX_DUPLICATE_KEYS = 100;
const MAY_HOLD_VARIABLE = new Set(["PropertyName", "String", "TripleString", "Variable"]);

function findDuplicateKeys(source: Source, walk: Walk): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const openObjects: Set<string>[] = [];
  walk(
    (node) => {
      if (diagnostics.length === MAX_DUPLICATE_KEYS) return false;
      if (node.name === "Object") openObjects.push(new Set());
      if (node.name !== "PropertyName") return true;
      const key = sliceText(source, node);
      const keys = openObjects.at(-1);
      if (keys?.has(key)) diagnostics.push(warningAt(node, `Duplicate key ${excerpt(key)} in this object.`));
      keys?.add(key);
      return true;
    },
    (node) => {
      if (node.name === "Object") openObjects.pop();
    },
  );
  return diagnostics;
}

/** A placeholder for each variable of a text, so that it can be checked before the real values are known. */
export function createPlaceholders(text: string): Record<string, string> {
  return Object.fromEntries(listReferences(text).map(({ name }) => [name, "{}"]));
}

/** Gives each `${body.…}` of `text` a placeholder, because the response that it reads does not exist yet. */
function addResponsePlaceholders(text: string, context: WireContext): WireContext {
  const awaited = listReferences(text).filter(({ name }) => readsResponse(name));
  if (awaited.length === 0) return context;
  // `[]` is acceptable wherever a variable can stand. Unlike `{}`, it counts as one segment of a path.
  const variables = { ...Object.fromEntries(awaited.map(({ name }) => [name, "[]"])), ...context.variables };
  return { ...context, variables };
}

function checkBlock(source: Source, block: SyntaxNode, context: WireContext): Diagnostic[] {
  if (block.name !== "Request") return findSyntaxErrors(source, block);
  const { diagnostics } = toWire(source, block, addResponsePlaceholders(sliceText(source, block), context));
  return [...diagnostics, ...findDuplicateKeys(source, walkOver(block))];
}

/** The diagnostics that touch one part of a request. */
function checkPart(
  source: Source,
  request: SyntaxNode,
  tree: Tree,
  part: Range,
  context: WireContext,
): Diagnostic[] {
  const walk = walkWithin(tree, part);
  const diagnostics = findSyntaxErrors(source, request, walk);
  const createVariables = (text: string, found = diagnostics): Variables =>
    new Variables(addResponsePlaceholders(text, context), found);
  const headDiagnostics: Diagnostic[] = [];
  const start = source.slice(request.from, request.from + LONG_REQUEST);
  readHead(source, request, createVariables(start, headDiagnostics), headDiagnostics, context);
  diagnostics.push(...headDiagnostics.filter(({ from, to }) => from <= part.to && to >= part.from));
  walk((node) => {
    if (MAY_HOLD_VARIABLE.has(node.name)) {
      const text = sliceText(source, node);
      if (text.includes("${")) encodeToken(text, node, createVariables(text));
    }
  });
  return [...diagnostics, ...findDuplicateKeys(source, walk)];
}

/**
 * The errors and warnings of the requests, and of the text between them. With `ranges`, which must be
 * in order, only what touches them is checked.
 */
export function findDiagnostics(
  source: Source,
  tree: Tree,
  context: WireContext = {},
  ranges?: readonly Range[],
): Diagnostic[] {
  if (!ranges) return listBlocks(tree).flatMap((block) => checkBlock(source, block, context));
  let checked = -1;
  return ranges.flatMap((range) =>
    listBlocks(tree, range.from, range.to).flatMap((block) => {
      if (block.name === "Request" && block.to - block.from > LONG_REQUEST) {
        const part = { from: Math.max(range.from, block.from), to: Math.min(range.to, block.to) };
        return checkPart(source, block, tree, part, context);
      }
      if (block.from === checked) return [];
      checked = block.from;
      return checkBlock(source, block, context);
    }),
  );
}
