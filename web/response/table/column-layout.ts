import { quantityOf } from "../../../core/table/quantity.ts";
import { isBlank } from "../../../core/table/sort.ts";
import { type Column, cellText, type Table } from "../../../core/table/table.ts";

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
const SAMPLES = 200;

/** Widths come from a sample of the whole column, so that they hold still while rows scroll by. */
export function placeColumns({ columns, rowCount }: Table): PlacedColumn[] {
  const stride = Math.ceil(rowCount / SAMPLES);
  let left = 0;
  return columns.map((column, index) => {
    let characters = column.name.length + SORT_ICON_CHARACTERS;
    const texts: string[] = [];
    for (let row = rowCount - 1; row >= 0; row -= stride) {
      const text = cellText(column.cells[row]).slice(0, MAX_CHARACTERS);
      characters = Math.max(characters, displayLength(text));
      if (!isBlank(column.cells[row])) texts.push(text);
    }
    const width = Math.ceil(Math.min(characters, MAX_CHARACTERS) * CHARACTER_WIDTH) + PADDING;
    const isNumeric = texts.length > 0 && texts.every((text) => quantityOf(text) !== undefined);
    left += width;
    return { column, position: index + 1, left: left - width, width, isNumeric };
  });
}

/** East Asian characters take two places. */
function displayLength(text: string): number {
  return text.length + (text.match(/[\u2e80-\ud7af\uff00-\uff60]/g)?.length ?? 0);
}
