import { differences } from "../run/difference.ts";
import type { Stash } from "../run/stash.ts";
import { parseJson, toJson, type Value } from "../run/value.ts";

const STRING_OR_BRACE = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}]/g;

/** The body of a `do` step: a value, text that holds JSON objects or, for NDJSON, a list of either. */
export function bodyOnWire(body: Value, stash: Stash, isNdjson: boolean): string {
  const parts = isNdjson && Array.isArray(body) ? body : [body];
  const lines = parts.flatMap((part) => {
    const value = typeof part === "string" ? stash.whole(part) : stash.resolve(part);
    if (value !== undefined) return [toJson(value)];
    return documentsIn(String(part)).map((document) => resolved(document, stash));
  });
  return `${lines.join("\n")}\n`;
}

/** Each object on a line of its own, however YAML folded them. Other text is left for the cluster to judge. */
function documentsIn(text: string): string[] {
  const documents: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACE)) {
    if (token === "{") depth++;
    if (token !== "}" || --depth !== 0) continue;
    documents.push(text.slice(start, index + 1).trim());
    start = index + 1;
  }
  const isWhole = text.slice(start).trim() === "" && documents.every((document) => document.startsWith("{"));
  return isWhole ? documents.map((document) => document.replace(/[\r\n]/g, " ")) : [text.trimEnd()];
}

/** A document without references keeps its bytes. */
function resolved(document: string, stash: Stash): string {
  if (!document.includes("$")) return document;
  const written = parseJson(document);
  if (written === undefined) return stash.interpolate(document);
  const value = stash.resolve(written);
  return differences(written, value).length === 0 ? document : toJson(value);
}
