import { isNumber } from "./sort.ts";
import { cellText, type Table } from "./table.ts";

/** "safe" is for spreadsheets: no field starts a formula. "exact" is for programs: no value changes. */
export type CsvMode = "safe" | "exact";

interface Csv {
  text: string;
  /** How many cells, those of the header included, got a leading apostrophe. */
  changedCells: number;
}

/** Without it Excel reads UTF-8 as the system's code page. Programs would take it for part of the first name. */
const BYTE_ORDER_MARK = "\uFEFF";
/** Spreadsheets may skip leading blanks, and in East Asian locales accept the full-width signs. */
const formulaStart = /^[\t\r\n]|^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]/u;
const needsQuotes = /[",;\t\r\n]|^\uFEFF/;

/** RFC 4180 text of the given rows. A null is an empty field. */
export function toCsv({ columns }: Table, rows: number[], mode: CsvMode): Csv {
  let changedCells = 0;

  function field(value: string): string {
    const isFormula = mode === "safe" && formulaStart.test(value) && !isNumber(value);
    if (isFormula) changedCells++;
    const written = isFormula ? `'${value}` : value;
    return needsQuotes.test(written) ? `"${written.replaceAll('"', '""')}"` : written;
  }

  function record(values: string[]): string {
    // Readers skip an empty line, which would lose the row.
    return values.map(field).join(",") || '""';
  }

  const lines = [record(columns.map(({ name }) => name))];
  for (const row of rows) {
    lines.push(record(columns.map(({ cells }) => (cells[row] === "null" ? "" : cellText(cells[row])))));
  }
  return { text: `${mode === "safe" ? BYTE_ORDER_MARK : ""}${lines.join("\r\n")}\r\n`, changedCells };
}
