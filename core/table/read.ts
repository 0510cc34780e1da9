import { readFields, readItems } from "../json/members.ts";
import { countNoun, formatCount } from "../text/wording.ts";
import { readCatTable } from "./cat.ts";
import { readSqlTable, readSqlTextTable } from "./sql.ts";
import { type Column, ColumnSet, type ResponseText, type Table } from "./table.ts";

const METADATA = ["_id", "_index", "_score"];

/** The rows of a response: hits, `_cat`, SQL or ES|QL. */
export function readTable(source: ResponseText): Table | undefined {
  if (!source.contentType.includes("json")) return readSqlTextTable(source.text) ?? readCatTable(source);
  const response = readFields(source.text);
  return readHitsTable(response) ?? readSqlTable(response, source.request) ?? readObjectsTable(source.text);
}

/** An array of objects, as `_cat` gives with `format=json`. */
function readObjectsTable(text: string): Table | undefined {
  const objects = readItems(text);
  const set = new ColumnSet();
  for (const [row, object] of objects.entries()) set.addLeaves(row, object, 0);
  const { columns, note } = set;
  return columns.length === 0 ? undefined : { columns, rowCount: objects.length, note };
}

/** The hits of a search, an async search or a multi-search, given the members of its response. */
function readHitsTable(response: Map<string, string>): Table | undefined {
  const isMultiSearch = response.has("responses");
  const metadata = new ColumnSet();
  const source = new ColumnSet();
  const fields = new ColumnSet();
  let row = 0;
  let matched = 0;
  let isLowerBound = false;
  for (const [index, search] of findSearches(response).entries()) {
    const hits = readFields(search.get("hits"));
    const total = readFields(hits.get("total"));
    matched += Number(total.get("value") ?? hits.get("total")) || 0;
    isLowerBound ||= total.get("relation") === '"gte"';
    for (const hit of readItems(hits.get("hits"))) {
      const parts = readFields(hit);
      if (isMultiSearch) metadata.add(row, "_response", String(index));
      for (const name of METADATA) {
        const cell = parts.get(name);
        if (cell !== undefined) metadata.add(row, name, cell);
      }
      source.addLeaves(row, parts.get("_source") ?? "", 0);
      for (const [name, values] of readFields(parts.get("fields"))) fields.add(row, name, unwrap(values));
      row++;
    }
  }
  const stored = joinColumns(metadata.columns, source.columns, "_source.");
  const columns = joinColumns(stored, fields.columns, "fields.");
  if (columns.length === 0) return undefined;
  const matches = `${isLowerBound ? "at least " : ""}${countNoun(matched, "matching document")}`;
  const share = matched > row ? `The response holds ${formatCount(row)} of ${matches}.` : undefined;
  const note = [share, source.note ?? fields.note].filter(Boolean).join(" ") || undefined;
  return { columns, rowCount: row, note };
}

/** The members of each search result in a response. */
export function findSearches(response: Map<string, string>): Map<string, string>[] {
  if (response.has("responses")) return readItems(response.get("responses")).map((item) => readFields(item));
  return [response.has("response") ? readFields(response.get("response")) : response];
}

/** `fields` wraps even a single value in an array. */
function unwrap(values: string): string {
  const [first, second] = readItems(values);
  return first !== undefined && second === undefined ? first : values;
}

/** Both lists, with `prefix` before each later name that is already taken. */
function joinColumns(earlier: Column[], later: Column[], prefix: string): Column[] {
  const taken = new Set(earlier.map(({ name }) => name));
  return earlier.concat(
    later.map(({ name, cells }) => ({ name: taken.has(name) ? prefix + name : name, cells })),
  );
}
