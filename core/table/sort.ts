import { compareExactly, isNumber, quantityOf } from "./quantity.ts";
import { type Cell, type Column, cellText, isBlank, type Table } from "./table.ts";

export type Direction = "ascending" | "descending";

export interface Sorting {
  column: Column;
  direction: Direction;
}

interface Key {
  row: number;
  text: string;
  value: number | undefined;
}

const collator = new Intl.Collator("en", { numeric: true });
const timestamp = /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/;

/** The row numbers in order. Equal rows keep the cluster's order, and blank cells come last in both directions. */
export function rowOrder({ rowCount }: Table, sorting?: Sorting): number[] {
  const rows = Array.from({ length: rowCount }, (_, row) => row);
  if (!sorting) return rows;
  const { cells } = sorting.column;
  const keys = rows.filter((row) => !isBlank(cells[row])).map((row) => keyOf(row, cells[row]));
  // Among words, "3d" is a word too.
  if (keys.some(({ value }) => value === undefined)) {
    for (const key of keys) if (!isNumber(key.text)) key.value = undefined;
  }
  const sign = sorting.direction === "ascending" ? 1 : -1;
  keys.sort((left, right) => sign * compare(left, right));
  return keys.map(({ row }) => row).concat(rows.filter((row) => isBlank(cells[row])));
}

function keyOf(row: number, cell: Cell): Key {
  const text = cellText(cell);
  const value = timestamp.test(text) ? Date.parse(text) : quantityOf(text);
  return { row, text, value: Number.isNaN(value) ? undefined : value };
}

function compare(left: Key, right: Key): number {
  if (left.text === right.text) return 0;
  if (left.value === undefined)
    return right.value === undefined ? collator.compare(left.text, right.text) : 1;
  if (right.value === undefined) return -1;
  if (left.value !== right.value) return left.value - right.value;
  if (isNumber(left.text) && isNumber(right.text)) return compareExactly(left.text, right.text);
  return belowMillisecond(left.text) - belowMillisecond(right.text);
}

/** The digits of a timestamp that `Date.parse` drops. */
function belowMillisecond(text: string): number {
  return Number(`0.${/:\d\d\.\d{3}(\d+)/.exec(text)?.[1] ?? 0}`);
}
