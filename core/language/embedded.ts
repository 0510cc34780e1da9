import type { SyntaxNode } from "@lezer/common";
import { findUrl } from "./requests.ts";
import { type Source, sliceText } from "./source.ts";

export type EmbeddedLanguage = "painless" | "sql" | "esql";

const SQL_PATH = /^\/?(_plugins\/|_opendistro\/|_xpack\/)?_?sql(\/|$)/;
const ESQL_PATH = /^\/?_query(\/|$)/;
const DOCUMENT_PATH = /(^|\/)_(doc|create)(\/|$)/;
const BULK_PATH = /(^|\/)_bulk\/?$/;
const SCRIPT_KEY = /^(\w+_)?script$/;
const PROCESSOR_LISTS = ["processors", "processor", "on_failure"];
/** Everything under these is the user's data, whatever its keys are called. */
const DATA_KEYS = ["params", "doc", "document", "documents", "upsert", "_source", "_meta"];
/** The key directly under these is the name of a field. */
const FIELD_QUERY = /^(match\w*|term|prefix|wildcard|regexp|fuzzy|span_term|sort)$/;

function unquoted(source: Source, node: SyntaxNode | null | undefined): string {
  return node ? sliceText(source, node).replace(/^"+|"+$/g, "") : "";
}

function propertyNamed(source: Source, object: SyntaxNode | null, key: string): SyntaxNode | undefined {
  return object?.getChildren("Property").find((property) => unquoted(source, property.firstChild) === key);
}

/** `keys` run from the string's own outwards. */
function isPainless(source: Source, property: SyntaxNode, keys: string[]): boolean {
  const [key = "", parent = "", grandparent = ""] = keys;
  if (keys.some((outer) => DATA_KEYS.includes(outer))) return false;
  if (key === "if") return PROCESSOR_LISTS.includes(grandparent);
  if (SCRIPT_KEY.test(key)) return !FIELD_QUERY.test(parent);
  if (!["source", "inline"].includes(key) || !SCRIPT_KEY.test(parent)) return false;
  const lang = propertyNamed(source, property.parent, "lang");
  return !lang || unquoted(source, lang.lastChild) === "painless";
}

function followsUpdateAction(source: Source, document: SyntaxNode): boolean {
  let action = document.prevSibling;
  while (action?.type.isSkipped) action = action.prevSibling;
  return propertyNamed(source, action, "update") !== undefined;
}

/** The language that a string holds, going by its request's path and the keys above it. */
export function embeddedLanguage(source: Source, string: SyntaxNode): EmbeddedLanguage | undefined {
  const property = string.parent;
  if (property?.name !== "Property") return undefined;
  const keys: string[] = [];
  let document = property;
  for (; document.parent && document.parent.name !== "Request"; document = document.parent) {
    if (document.name === "Property") keys.push(unquoted(source, document.firstChild));
  }
  const path = unquoted(source, document.parent && findUrl(document.parent)?.firstChild);

  if (keys.length === 1 && keys[0] === "query") {
    if (SQL_PATH.test(path)) return "sql";
    if (ESQL_PATH.test(path)) return "esql";
  }
  if (DOCUMENT_PATH.test(path) || !isPainless(source, property, keys)) return undefined;
  return BULK_PATH.test(path) && !followsUpdateAction(source, document) ? undefined : "painless";
}
