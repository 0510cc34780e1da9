/** SVG path data. One path for all buckets keeps tens of thousands of them quick. */

import type { Frame } from "./frame.ts";

type Values = (number | undefined)[];

const MAX_BAR_WIDTH = 64;
/** In narrower bands, dots would hide the line. */
const MIN_DOTTED_BAND = 10;

export function barPath(values: Values, { x, y, band }: Frame): string {
  const width = Math.max(Math.min(band * 0.8, MAX_BAR_WIDTH), 1);
  const bars = values.map((value, index) =>
    value === undefined ? "" : `M${x(index) - width / 2} ${y(0)}V${y(value)}h${width}V${y(0)}z`,
  );
  return bars.join("");
}

/** A missing value breaks the line. */
export function linePath(values: Values, { x, y }: Frame): string {
  const steps = values.map((value, index) => {
    if (value === undefined) return "";
    return `${values[index - 1] === undefined ? "M" : "L"}${x(index)} ${y(value)}`;
  });
  return steps.join("");
}

/** A value between two gaps always gets a dot, as no line would show it. */
export function dotPath(values: Values, { x, y, band }: Frame): string {
  const dots = values.map((value, index) => {
    const isAlone = values[index - 1] === undefined && values[index + 1] === undefined;
    return value !== undefined && (isAlone || band >= MIN_DOTTED_BAND) ? `M${x(index)} ${y(value)}h0` : "";
  });
  return dots.join("");
}
