import { isNumber } from "./sort.ts";
import { cellText, type Table } from "./table.ts";

/** Without it Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\uFEFF";
/** Spreadsheets may skip leading blanks, and in East Asian locales accept the full-width signs. */
const formulaStart = /^[\t\r\n]|^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]/u;
const needsQuotes = /[",;\t\r\n]/;

/** RFC 4180 text of the given rows, in which no field starts a formula. A null is an empty field. */
export function toCsv({ columns }: Table, rows: number[]): string {
  const lines = [record(columns.map(({ name }) => name))];
  for (const row of rows) {
    lines.push(record(columns.map(({ cells }) => (cells[row] === "null" ? "" : cellText(cells[row])))));
  }
  return `${BYTE_ORDER_MARK}${lines.join("\r\n")}\r\n`;
}

function record(values: string[]): string {
  // Readers skip an empty line, which would lose the row.
  return values.map(field).join(",") || '""';
}

function field(value: string): string {
  const safe = formulaStart.test(value) && !isNumber(value) ? `'${value}` : value;
  return needsQuotes.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
