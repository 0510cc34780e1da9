import { fieldsOf, itemsOf } from "../json/members.ts";
import { ColumnSet } from "./column-set.ts";
import type { Column, Table } from "./table.ts";

const METADATA = ["_id", "_index", "_score"];

/** The hits of a search, an async search or a multi-search, given the members of its reply. */
export function hitsTable(reply: Map<string, string>): Table | undefined {
  const isMultiSearch = reply.has("responses");
  const metadata = new ColumnSet();
  const source = new ColumnSet();
  const fields = new ColumnSet();
  let row = 0;
  for (const [index, search] of searchesIn(reply).entries()) {
    for (const hit of itemsOf(fieldsOf(search.get("hits")).get("hits"))) {
      const parts = fieldsOf(hit);
      if (isMultiSearch) metadata.add(row, "_response", String(index));
      for (const name of METADATA) {
        const cell = parts.get(name);
        if (cell !== undefined) metadata.add(row, name, cell);
      }
      source.addLeaves(row, parts.get("_source") ?? "", 0);
      for (const [name, values] of fieldsOf(parts.get("fields"))) fields.add(row, name, unwrapped(values));
      row++;
    }
  }
  const stored = joined(metadata.columns, source.columns, "_source.");
  const columns = joined(stored, fields.columns, "fields.");
  return columns.length === 0 ? undefined : { columns, rowCount: row, note: source.note ?? fields.note };
}

/** The members of each search result in a reply. */
export function searchesIn(reply: Map<string, string>): Map<string, string>[] {
  if (reply.has("responses")) return itemsOf(reply.get("responses")).map((item) => fieldsOf(item));
  return [reply.has("response") ? fieldsOf(reply.get("response")) : reply];
}

/** `fields` wraps even a single value in an array. */
function unwrapped(values: string): string {
  const [first, second] = itemsOf(values);
  return first !== undefined && second === undefined ? first : values;
}

/** Both lists, with `prefix` before each later name that is already taken. */
function joined(earlier: Column[], later: Column[], prefix: string): Column[] {
  const taken = new Set(earlier.map(({ name }) => name));
  return earlier.concat(
    later.map(({ name, cells }) => ({ name: taken.has(name) ? prefix + name : name, cells })),
  );
}
