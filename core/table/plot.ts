import { isNumber } from "./sort.ts";
import { type Cell, type Column, cellText, cellValue } from "./table.ts";

export interface Tick {
  value: number;
  label: string;
}

/** A metric's values by bucket, and the ticks of its axis. */
export interface Series {
  values: (number | undefined)[];
  ticks: Tick[];
  /** The value that bars start from. */
  base: number;
}

export interface Point {
  index: number;
  value: number | undefined;
}

/** Numbers this large that were formatted as something else are milliseconds since 1970. */
const MIN_DATE = 1e9;

const DAY = 86_400_000;

const timestampEnds = [/T00:00:00(?:\.0+)?(?:Z|[+-]\d\d:\d\d)$/, /:00(?:\.0+)?(?:Z|[+-]\d\d:\d\d)$/];

/** Two or more round values, ascending, that span zero and every value. */
export function chooseTicks(values: (number | undefined)[]): Tick[] {
  let low = 0;
  let high = 0;
  for (const value of values) {
    low = Math.min(low, value ?? 0);
    high = Math.max(high, value ?? 0);
  }
  if (low === high) high = 1;
  const isWhole = values.every((value) => Number.isInteger(value ?? 0));
  const rough = Math.max(high / 5 - low / 5, isWhole ? 1 : 1e-300);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const format = new Intl.NumberFormat("en", {
    notation: step < 1e-4 || step > 1e14 ? "scientific" : "compact",
    maximumSignificantDigits: 3,
  });
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, index) => {
    const value = Math.max(-Number.MAX_VALUE, Math.min((first + index) * step, Number.MAX_VALUE));
    return { value, label: format.format(value) };
  });
}

/** Dates are drawn from just before the earliest, and labelled as the cluster wrote them. Numbers start at zero. */
export function readSeries(metric: Column, rowCount: number): Series {
  const values = Array.from({ length: rowCount }, (_, row) => readPlottedValue(cellValue(metric, row)));
  const formatted = values.flatMap((value, row) =>
    value !== undefined && metric.numbers?.[row] ? { value, label: cellText(metric.cells[row]) } : [],
  );
  if (!formatted.some(isDate)) return { values, ticks: chooseTicks(values), base: 0 };
  const low = formatted.reduce((one, other) => (other.value < one.value ? other : one));
  const high = formatted.reduce((one, other) => (other.value > one.value ? other : one));
  const ends = low === high ? [low] : [low, high];
  const labels = formatAxisLabels(ends.map(({ label }) => label));
  const base = low.value - ((high.value - low.value) / 4 || DAY);
  const ticks = ends.map(({ value, label }, index) => ({ value, label: labels[index] ?? label }));
  return { values, ticks: [{ value: base, label: "" }, ...ticks], base };
}

function isDate({ value, label }: Tick): boolean {
  const written = Number.parseFloat(label.replace(/^\D+|,/g, ""));
  return Math.abs(value) >= MIN_DATE && !(Math.abs(written / Math.abs(value) - 1) < 0.5);
}

/** Bucket keys as an axis shows them: timestamps lose the zeros that they all end in. */
export function formatAxisLabels(keys: string[]): string[] {
  const isTime = keys.every((key) => /^\d{4}-\d\d-\d\dT\d\d:\d\d:/.test(key));
  const end = isTime && timestampEnds.find((pattern) => keys.every((key) => pattern.test(key)));
  return end ? keys.map((key) => key.replace(end, "").replace("T", " ")) : keys;
}

/** Where to draw a cell. Null, NaN and infinities are not drawn. */
export function readPlottedValue(cell: Cell): number | undefined {
  const value = cell !== undefined && isNumber(cell) ? Number(cell) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** At most two points for each `perPixel` values: the lowest and the highest, so that no peak is lost. */
export function selectVisiblePoints(values: (number | undefined)[], perPixel: number): Point[] {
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
