import { compactJson } from "../json/compact.ts";
import { unquoted } from "../json/tokens.ts";

/** The JSON text of a value, exactly as it arrived, or undefined where a row has none. */
export type Cell = string | undefined;

export interface Column {
  name: string;
  /** By row. It may have holes, and may end before the last row. */
  cells: Cell[];
}

export interface Table {
  columns: Column[];
  rowCount: number;
  /** What the reader should know about these rows, such as what was left out. */
  note?: string | undefined;
}

export function textCell(text: string): Cell {
  return text === "" ? undefined : JSON.stringify(text);
}

/** A string without its quotes and escapes; any other value as written, on one line. */
export function cellText(cell: Cell): string {
  if (cell === undefined) return "";
  if (cell[0] === "[" || cell[0] === "{") return compactJson(cell);
  return cell[0] === '"' ? unquoted(cell) : cell;
}

export function unnamedColumn(index: number): string {
  return `Column ${index + 1}`;
}

/** The last three are how `_cat` writes that it has no value. */
const blanks = new Set([undefined, "null", '""', '"-"', '"n/a"']);

export function isBlank(cell: Cell): boolean {
  return blanks.has(cell);
}
