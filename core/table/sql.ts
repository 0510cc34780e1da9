import { findValue, readFields, readItems } from "../json/members.ts";
import { textRule } from "./detect.ts";
import { type Cell, cellText, type ResponseText, type Table, textCell, unnamedColumn } from "./table.ts";

const numericType = /^(?:counter_|unsigned_|half_|scaled_)?(?:byte|short|integer|long|float|double)$/;

/** A JSON result of Elasticsearch's SQL or ES|QL, or of OpenSearch's SQL or PPL. */
export function readSqlTable(
  response: Map<string, string>,
  request: ResponseText["request"],
): Table | undefined {
  const data = response.get("rows") ?? response.get("datarows") ?? response.get("values");
  if (data?.[0] !== "[") return undefined;
  const schema = readItems(response.get("columns") ?? response.get("schema")).map((column) =>
    readFields(column),
  );
  const lists = readItems(data).map((list) => readItems(list));
  const types = schema.map((column) => cellText(column.get("type")));
  const byColumn =
    response.has("values") && isColumnar(lists, types, request?.body) ? lists : transpose(lists);
  // The pages that follow a cursor come without names.
  const columns = Array.from({ length: Math.max(schema.length, byColumn.length) }, (_, index) => ({
    name: cellText(schema[index]?.get("alias") ?? schema[index]?.get("name")) || unnamedColumn(index),
    cells: byColumn[index] ?? [],
  }));
  if (columns.length === 0) return undefined;
  const note = response.has("cursor") ? "This is one page. Send its cursor to get the next." : undefined;
  return { columns, rowCount: measureLongest(byColumn), note };
}

/** `values` holds rows or columns. The shape tells which, unless it is square: then the request does, or the types. */
function isColumnar(lists: string[][], types: string[], body: string | undefined): boolean {
  if (types.length === 0) return true;
  if (lists.length !== types.length) return false;
  if (measureLongest(lists) !== types.length) return true;
  if (body) return cellText(findValue(body, "columnar")) === "true";
  return countMisfits(lists, types) < countMisfits(transpose(lists), types);
}

function countMisfits(columns: Cell[][], types: string[]): number {
  return columns.flatMap((cells, index) => {
    const expectsNumber = numericType.test(types[index] ?? "");
    return cells.filter((cell = "null") => cell !== "null" && /^\[?\s*-?\d/.test(cell) !== expectsNumber);
  }).length;
}

function measureLongest(lists: Cell[][]): number {
  return lists.reduce((length, list) => Math.max(length, list.length), 0);
}

function transpose(rows: string[][]): Cell[][] {
  return Array.from({ length: measureLongest(rows) }, (_, index) => rows.map((row) => row[index]));
}

/** The `txt` format. Cells are cut where the rule has a `+`, since a value may hold `|` or a line break. */
export function readSqlTextTable(text: string): Table | undefined {
  const match = textRule.exec(text);
  if (!match?.[1]) return undefined;
  const width = match[1].length;
  const records: string[] = [];
  for (let start = match[0].length; start < text.length; ) {
    const firstBreak = text.indexOf("\n", start);
    const isPadded = text[start + width] === "\n";
    const end = isPadded ? start + width : firstBreak;
    records.push(text.slice(start, end < 0 ? undefined : end));
    start = end < 0 ? text.length : end + 1;
  }
  const header = text.slice(0, text.indexOf("\n"));
  const columns = Array.from(match[1].matchAll(/-+/g), ({ 0: dashes, index }) => {
    const cut = (record: string): string => record.slice(index, index + dashes.length).trimEnd();
    const cells = records.map(cut).map((value) => (value === "null" ? value : textCell(value)));
    return { name: cut(header).trim(), cells };
  });
  return { columns, rowCount: records.length };
}
