import { parseQuantity } from "../../../core/table/sort.ts";
import { type Cell, type Column, cellText, isBlank, type Table } from "../../../core/table/table.ts";

export interface PlacedColumn {
  column: Column;
  /** Counts from 1, as ARIA does. */
  position: number;
  left: number;
  width: number;
  isNumeric: boolean;
}

/** The width of a character in the grid's 12 px monospace font, rounded up. */
const CHARACTER_WIDTH = 7.3;
const PADDING = 26;
const SORT_ICON_CHARACTERS = 2;
const MAX_CHARACTERS = 48;
const SAMPLES = 50;
/** Text columns narrow down to this many characters if that brings every column into sight. */
const MIN_CHARACTERS = 12;
/** The limit for text columns in a table that scrolls sideways anyway. A timestamp fits. */
const CROWDED_CHARACTERS = 24;

interface MeasuredColumn {
  column: Column;
  isNumeric: boolean;
  /** The characters of its name, and of its longest value. */
  nameLength: number;
  valueLength: number;
}

/** Lengths come from the whole column, so that widths hold still while rows scroll by. */
export function measureColumns({ columns }: Table): MeasuredColumn[] {
  return columns.map((column) => {
    const cells = sampleCells(column);
    const lengths = cells.map((cell) => displayLength(cellText(cell).slice(0, MAX_CHARACTERS)));
    const filled = cells.filter((cell) => !isBlank(cell));
    return {
      column,
      isNumeric: filled.length > 0 && filled.every((cell) => parseQuantity(cellText(cell)) !== undefined),
      nameLength: displayLength(column.name) + SORT_ICON_CHARACTERS,
      valueLength: Math.max(...lengths),
    };
  });
}

/** The longest text columns narrow until all fit in `room` pixels. Names and numbers keep their width. */
export function placeColumns(columns: MeasuredColumn[], room: number): PlacedColumn[] {
  const fits = (limit: number): boolean =>
    columns.reduce((sum, column) => sum + columnWidth(column, limit), 0) <= room;
  let limit = CROWDED_CHARACTERS;
  if (fits(MIN_CHARACTERS)) {
    limit = MAX_CHARACTERS;
    while (!fits(limit)) limit--;
  }
  let left = 0;
  return columns.map((measured, index) => {
    const { column, isNumeric } = measured;
    const width = columnWidth(measured, limit);
    left += width;
    return { column, position: index + 1, left: left - width, width, isNumeric };
  });
}

function columnWidth({ isNumeric, nameLength, valueLength }: MeasuredColumn, limit: number): number {
  const characters = Math.max(nameLength, isNumeric ? valueLength : Math.min(valueLength, limit));
  return Math.ceil(Math.min(characters, MAX_CHARACTERS) * CHARACTER_WIDTH) + PADDING;
}

/** Whether a cell of this width hides some of a text, or shows it other than it is. */
export function isCut(text: string, width: number): boolean {
  return displayLength(text) * CHARACTER_WIDTH > width - PADDING || /[\t\r\n]/.test(text);
}

/** The longest cell and an even spread of the others. */
function sampleCells(column: Column): Cell[] {
  // Unlike a loop, this skips the holes of a field that few rows have.
  const cells = Object.values(column.cells);
  const stride = Math.ceil(cells.length / SAMPLES);
  const longest = cells.reduce(
    (best = "", cell = "") => (cell.length > best.length ? cell : best),
    undefined,
  );
  return [longest, ...cells.filter((_, row) => row % stride === 0)];
}

/** East Asian characters are twice as wide. */
function displayLength(text: string): number {
  return text.length + (text.match(/[\u2e80-\ud7af\uff00-\uff60]/g)?.length ?? 0);
}
