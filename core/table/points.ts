import { isNumber } from "./quantity.ts";
import type { Cell } from "./table.ts";

/** Where to draw a cell. Null, NaN and infinities have no place. */
export function plottedValue(cell: Cell): number | undefined {
  const value = cell !== undefined && isNumber(cell) ? Number(cell) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

export interface Point {
  index: number;
  value: number | undefined;
}

/** At most two points for each `perPixel` values: the lowest and the highest, so that no peak is lost. */
export function visiblePoints(values: (number | undefined)[], perPixel: number): Point[] {
  const stride = Math.max(1, Math.floor(perPixel));
  const points: Point[] = [];
  for (let start = 0; start < values.length; start += stride) {
    const group = values.slice(start, start + stride);
    const numbers = group.filter((value) => value !== undefined).sort((left, right) => left - right);
    const offsets = new Set([group.indexOf(numbers[0]), group.indexOf(numbers.at(-1))]);
    for (const offset of [...offsets].sort((left, right) => left - right)) {
      points.push({ index: start + offset, value: group[offset] });
    }
  }
  return points;
}
