import { parseQuantity } from "../../../core/table/sort.ts";
import { type Cell, type Column, cellText, isBlank, type Table } from "../../../core/table/table.ts";

export interface PlacedColumn {
  column: Column;
  /** From 1, as ARIA counts. */
  position: number;
  left: number;
  width: number;
  isNumeric: boolean;
}

/** Of the grid's 12 px monospace font, rounded up. */
const CHARACTER_WIDTH = 7.3;
const PADDING = 26;
const SORT_ICON_CHARACTERS = 2;
const MAX_CHARACTERS = 48;
const SAMPLES = 50;

/** Widths come from the whole column, so that they hold still while rows scroll by. */
export function placeColumns({ columns }: Table): PlacedColumn[] {
  let left = 0;
  return columns.map((column, index) => {
    const cells = sampled(column);
    const lengths = cells.map((cell) => displayLength(cellText(cell).slice(0, MAX_CHARACTERS)));
    const characters = Math.max(displayLength(column.name) + SORT_ICON_CHARACTERS, ...lengths);
    const width = Math.ceil(Math.min(characters, MAX_CHARACTERS) * CHARACTER_WIDTH) + PADDING;
    const filled = cells.filter((cell) => !isBlank(cell));
    const isNumeric =
      filled.length > 0 && filled.every((cell) => parseQuantity(cellText(cell)) !== undefined);
    left += width;
    return { column, position: index + 1, left: left - width, width, isNumeric };
  });
}

/** The longest cell and an even spread of the others. */
function sampled(column: Column): Cell[] {
  // Unlike a loop, this skips the holes of a field that few rows have.
  const cells = Object.values(column.cells);
  const stride = Math.ceil(cells.length / SAMPLES);
  const longest = cells.reduce(
    (best = "", cell = "") => (cell.length > best.length ? cell : best),
    undefined,
  );
  return [longest, ...cells.filter((_, row) => row % stride === 0)];
}

/** East Asian characters take two places. */
function displayLength(text: string): number {
  return text.length + (text.match(/[\u2e80-\ud7af\uff00-\uff60]/g)?.length ?? 0);
}
