/** SVG path data. One path draws all buckets. */

import type { Point } from "../../../core/table/points.ts";
import type { Frame } from "./frame.ts";

const MAX_BAR_WIDTH = 64;
/** In narrower bands, dots would hide the line. */
const MIN_DOTTED_BAND = 10;

export function barPath(points: Point[], { x, y, band }: Frame): string {
  const width = Math.max(Math.min(band * 0.8, MAX_BAR_WIDTH), 1);
  const bars = points.map(({ index, value }) =>
    value === undefined ? "" : `M${x(index) - width / 2} ${y(0)}V${y(value)}h${width}V${y(0)}z`,
  );
  return bars.join("");
}

/** A missing value breaks the line. */
export function linePath(points: Point[], { x, y }: Frame): string {
  const steps = points.map(({ index, value }, place) => {
    if (value === undefined) return "";
    return `${points[place - 1]?.value === undefined ? "M" : "L"}${x(index)} ${y(value)}`;
  });
  return steps.join("");
}

/** A value between two gaps always gets a dot, as no line would show it. */
export function dotPath(points: Point[], { x, y, band }: Frame): string {
  const dots = points.map(({ index, value }, place) => {
    const isAlone = points[place - 1]?.value === undefined && points[place + 1]?.value === undefined;
    return value !== undefined && (isAlone || band >= MIN_DOTTED_BAND) ? `M${x(index)} ${y(value)}h0` : "";
  });
  return dots.join("");
}
