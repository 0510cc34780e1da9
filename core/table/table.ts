import type { Endpoint } from "../api/api.ts";
import type { Match, Target } from "../api/router.ts";
import { readMembers } from "../json/members.ts";
import { compactJson, skipSpace, unquote } from "../json/tokens.ts";
import { formatCount } from "../text/wording.ts";

/** The JSON text of a value, exactly as it arrived, or undefined where a row has none. */
export type Cell = string | undefined;

export interface Column {
  name: string;
  /** By row. It may have holes, and may end before the last row. */
  cells: Cell[];
  /** By row, the number behind a cell that the cluster formatted, such as a date. */
  numbers?: Cell[];
}

export interface Table {
  columns: Column[];
  rowCount: number;
  /** What the reader should know about these rows, such as what was left out. */
  note?: string | undefined;
}

/** The request that a response belongs to. */
export interface RoutedRequest extends Target {
  /** The router's endpoint and parameters. Undefined if the definitions do not describe the path. */
  match: Match<Endpoint> | undefined;
  /** It is "" if the request had none, and undefined if it is not known, as for a recorded response. */
  body: string | undefined;
}

/** What tables and charts read of a cluster's response. */
export interface ResponseText {
  text: string;
  contentType: string;
  /** Settles what a body leaves open: whether `_cat` printed a header, and whether SQL values are columnar. */
  request?: RoutedRequest | undefined;
}

/** Five times the number of fields that an index allows by default. */
const MAX_COLUMNS = 5000;

/** The depth that a mapping allows by default. Deeper objects stay whole in one cell. */
const MAX_DEPTH = 20;

/** The last three are how `_cat` writes that it has no value. */
const blanks = new Set([undefined, "null", '""', '"-"', '"n/a"']);

export function textCell(text: string): Cell {
  return text === "" ? undefined : JSON.stringify(text);
}

/** A string without its quotes and escapes; any other value as written, on one line. */
export function cellText(cell: Cell): string {
  if (cell === undefined) return "";
  if (cell[0] === "[" || cell[0] === "{") return compactJson(cell);
  return cell[0] === '"' ? unquote(cell) : cell;
}

/** What a cell is sorted and plotted by. */
export function cellValue({ cells, numbers }: Column, row: number): Cell {
  return numbers?.[row] ?? cells[row];
}

export function unnamedColumn(index: number): string {
  return `Column ${index + 1}`;
}

export function isBlank(cell: Cell): boolean {
  return blanks.has(cell);
}

/** Gathers columns from rows whose keys differ, in order of first appearance. */
export class ColumnSet {
  readonly #columns = new Map<string, Column>();
  #overflowed = false;

  get columns(): Column[] {
    return [...this.#columns.values()];
  }

  get note(): string | undefined {
    if (!this.#overflowed) return undefined;
    return `Fields after the first ${formatCount(MAX_COLUMNS)} are left out. Ask for fewer to see them.`;
  }

  /** Returns the cell's column, unless there is no room for it. */
  add(row: number, name: string, cell: string): Column | undefined {
    let column = this.#columns.get(name);
    if (!column) {
      if (this.#columns.size === MAX_COLUMNS) {
        this.#overflowed = true;
        return undefined;
      }
      column = { name, cells: [] };
      this.#columns.set(name, column);
    }
    // One document can hold both "a.b" and "a": { "b" }, which a cluster reads as two values of one field.
    const earlier = column.cells[row];
    column.cells[row] = earlier === undefined ? cell : `[${earlier},${cell}]`;
    return column;
  }

  /** Adds each leaf of the object at `from` under its dotted path. An array is a leaf. */
  addLeaves(row: number, text: string, from: number, prefix = "", depth = 1): void {
    for (const member of readMembers(text, from)) {
      const name = prefix + member.key;
      const hasMembers = text[member.from] === "{" && text[skipSpace(text, member.from + 1)] !== "}";
      if (hasMembers && depth < MAX_DEPTH) this.addLeaves(row, text, member.from, `${name}.`, depth + 1);
      else this.add(row, name, text.slice(member.from, member.to));
    }
  }
}

/** Tells apart things that share a name: "Jan", then "Jan (2)". */
export class DistinctNames {
  /** For each name given out, the last number that was tried after it. */
  readonly #counts = new Map<string, number>();

  take(name: string): string {
    let count = this.#counts.get(name) ?? 1;
    let distinct = name;
    while (this.#counts.has(distinct)) distinct = `${name} (${++count})`;
    this.#counts.set(distinct, 1).set(name, count);
    return distinct;
  }
}
