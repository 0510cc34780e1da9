import { UNIT_MILLISECONDS } from "../text/wording.ts";
import { type Cell, type Column, cellText, cellValue, isBlank, type Table } from "./table.ts";

export type Direction = "ascending" | "descending";

export interface Sorting {
  column: Column;
  direction: Direction;
}

/** A sorting that can be applied to a later response, whose columns may differ. */
export interface SortChoice {
  name: string;
  /** Which of the columns with that name, from 0. */
  occurrence: number;
  direction: Direction;
}

interface Key {
  row: number;
  text: string;
  value: number | undefined;
}

const collator = new Intl.Collator("en", { numeric: true });
const timestamp = /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)$/;

const UNITS = new Map([
  ["", 1],
  ["%", 1],
  ["b", 1],
  ["kb", 2 ** 10],
  ["mb", 2 ** 20],
  ["gb", 2 ** 30],
  ["tb", 2 ** 40],
  ["pb", 2 ** 50],
  ...UNIT_MILLISECONDS,
]);

const amount = /^(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)([a-z%]*)$/;

const decimal = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

export function findSorting({ columns }: Table, choice: SortChoice | undefined): Sorting | undefined {
  const column = choice && columns.filter(({ name }) => name === choice.name)[choice.occurrence];
  return choice && column && { column, direction: choice.direction };
}

/** Pressing a column's name goes from ascending to descending to the cluster's order. */
export function cycleSortChoice(
  table: Table,
  current: Sorting | undefined,
  column: Column,
): SortChoice | undefined {
  const direction = current?.column === column ? current.direction : undefined;
  if (direction === "descending") return undefined;
  const occurrence = table.columns.filter(({ name }) => name === column.name).indexOf(column);
  return { name: column.name, occurrence, direction: direction ? "descending" : "ascending" };
}

/** The row numbers in order. Equal rows keep the cluster's order, and blank cells come last in both directions. */
export function sortRows({ rowCount }: Table, sorting?: Sorting): number[] {
  const rows = Array.from({ length: rowCount }, (_, row) => row);
  if (!sorting) return rows;
  const cells = rows.map((row) => cellValue(sorting.column, row));
  const keys = rows.filter((row) => !isBlank(cells[row])).map((row) => sortKey(row, cells[row]));
  // If a column holds any words, a value such as "3d" is sorted as a word too.
  if (keys.some(({ value }) => value === undefined)) {
    for (const key of keys) if (!isNumber(key.text)) key.value = undefined;
  }
  const sign = sorting.direction === "ascending" ? 1 : -1;
  keys.sort((left, right) => sign * compare(left, right));
  return keys.map(({ row }) => row).concat(rows.filter((row) => isBlank(cells[row])));
}

function sortKey(row: number, cell: Cell): Key {
  const text = cellText(cell);
  const value = timestamp.test(text) ? Date.parse(text) : parseQuantity(text);
  return { row, text, value: Number.isNaN(value) ? undefined : value };
}

function compare(left: Key, right: Key): number {
  if (left.text === right.text) return 0;
  if (left.value === undefined)
    return right.value === undefined ? collator.compare(left.text, right.text) : 1;
  if (right.value === undefined) return -1;
  if (left.value !== right.value) return left.value - right.value;
  if (isNumber(left.text) && isNumber(right.text)) return compareExactly(left.text, right.text);
  return readSubMilliseconds(left.text) - readSubMilliseconds(right.text);
}

/** The digits of a timestamp that `Date.parse` drops. */
function readSubMilliseconds(text: string): number {
  return Number(`0.${/:\d\d\.\d{3}(\d+)/.exec(text)?.[1] ?? 0}`);
}

export function isNumber(text: string): boolean {
  return decimal.test(text);
}

/** The size of a number, percentage, byte size (`1.2kb`) or duration (`3.5m`), to the precision of a double. */
export function parseQuantity(text: string): number | undefined {
  const [, digits, unit = ""] = amount.exec(text) ?? [];
  const factor = UNITS.get(unit);
  return digits === undefined || factor === undefined ? undefined : Number(digits) * factor;
}

/** Orders two numbers by every digit, where doubles would call them equal. */
function compareExactly(left: string, right: string): number {
  const first = toScientific(left);
  const second = toScientific(right);
  if (first.sign !== second.sign) return first.sign - second.sign;
  if (first.exponent !== second.exponent) return first.sign * (first.exponent - second.exponent);
  const length = Math.max(first.digits.length, second.digits.length);
  const [one, other] = [first.digits.padEnd(length, "0"), second.digits.padEnd(length, "0")];
  return first.sign * (Number(one > other) - Number(one < other));
}

function toScientific(text: string): { sign: number; exponent: number; digits: string } {
  const [, minus, whole = "", fraction = "", exponent = "0"] = decimal.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  if (digits === "") return { sign: 0, exponent: 0, digits };
  return { sign: minus ? -1 : 1, exponent: Number(exponent) + digits.length - fraction.length, digits };
}
