import type { SyntaxNode } from "@lezer/common";
import { createPathTable, parseTarget } from "../api/router.ts";
import { findUrl } from "./requests.ts";
import { type Source, sliceText } from "./source.ts";

export type EmbeddedLanguage = "painless" | "sql" | "esql";

/**
 * What the body of a route holds. Colouring is in the page's first script, which cannot load the table of endpoints,
 * so these few routes are listed here.
 */
const findBodyKind = createPathTable({
  sql: ["/_sql", "/_plugins/_sql", "/_opendistro/_sql", "/_xpack/sql"].flatMap((start) => [
    start,
    `${start}/{action}`,
  ]),
  esql: ["/_query", "/_query/{action}", "/_query/{action}/{name}"],
  document: ["/{index}/_doc", "/{index}/_doc/{id}", "/{index}/_create/{id}", "/{index}/{type}/{id}/_create"],
  bulk: ["/_bulk", "/{index}/_bulk", "/{index}/{type}/_bulk"],
});

const SCRIPT_KEY = /^(\w+_)?script$/;
const PROCESSOR_LISTS = ["processors", "processor", "on_failure"];
/** Everything under these is the user's data, whatever its keys are called. */
const DATA_KEYS = ["params", "doc", "document", "documents", "upsert", "_source", "_meta"];
/** The key directly under these is the name of a field. */
const FIELD_QUERY = /^(match\w*|term|prefix|wildcard|regexp|fuzzy|span_term|sort)$/;

function readUnquoted(source: Source, node: SyntaxNode | null | undefined): string {
  return node ? sliceText(source, node).replace(/^"+|"+$/g, "") : "";
}

function findProperty(source: Source, object: SyntaxNode | null, key: string): SyntaxNode | undefined {
  return object
    ?.getChildren("Property")
    .find((property) => readUnquoted(source, property.firstChild) === key);
}

/** `keys` starts with the string's own key, and continues with those around it. */
function isPainless(source: Source, property: SyntaxNode, keys: string[]): boolean {
  const [key = "", parent = "", grandparent = ""] = keys;
  if (keys.some((outer) => DATA_KEYS.includes(outer))) return false;
  if (key === "if") return PROCESSOR_LISTS.includes(grandparent);
  if (SCRIPT_KEY.test(key)) return !FIELD_QUERY.test(parent);
  if (!["source", "inline"].includes(key) || !SCRIPT_KEY.test(parent)) return false;
  const lang = findProperty(source, property.parent, "lang");
  return !lang || readUnquoted(source, lang.lastChild) === "painless";
}

function followsUpdateAction(source: Source, document: SyntaxNode): boolean {
  let action = document.prevSibling;
  while (action?.type.isSkipped) action = action.prevSibling;
  return findProperty(source, action, "update") !== undefined;
}

/** The language that a string holds, going by its request's path and the keys above it. */
export function embeddedLanguage(source: Source, string: SyntaxNode): EmbeddedLanguage | undefined {
  const property = string.parent;
  if (property?.name !== "Property") return undefined;
  const keys: string[] = [];
  let document = property;
  for (; document.parent && document.parent.name !== "Request"; document = document.parent) {
    if (document.name === "Property") keys.push(readUnquoted(source, document.firstChild));
  }
  const isQuery = keys.length === 1 && keys[0] === "query";
  if (!isQuery && !isPainless(source, property, keys)) return undefined;

  const path = readUnquoted(source, document.parent && findUrl(document.parent)?.firstChild);
  // Date math may hold a slash. `encodeUrl` handles that too, but would add to the first script.
  const kind = findBodyKind(parseTarget(path.replace(/<[^<>]*>/g, "index")));
  if (isQuery) return kind === "sql" || kind === "esql" ? kind : undefined;
  const isData = kind === "document" || (kind === "bulk" && !followsUpdateAction(source, document));
  return isData ? undefined : "painless";
}
