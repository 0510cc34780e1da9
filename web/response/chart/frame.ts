import { formatAxisLabels, type Point, type Series, type Tick } from "../../../core/table/plot.ts";
import type { Size } from "../decoded-view.tsx";

/** Where things go in a plot, in pixels. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** The width of one bucket. */
  band: number;
  ticks: Tick[];
  /** The value that bars start from. */
  base: number;
  /** The labels that have room, with the number of their bucket. */
  labels: { index: number; text: string }[];
  isSlanted: boolean;
  x: (index: number) => number;
  y: (value: number) => number;
}

/** The width of a character in the plot's 11 px monospace font. */
const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 18;
const GAP = 12;
const MAX_LABEL = 24;
const MIN_LABEL = 10;

export function createFrame(keys: string[], { ticks, base }: Series, { width, height }: Size): Frame {
  const room = Math.max(MIN_LABEL, Math.min(MAX_LABEL, Math.floor(height / 2 / CHARACTER_WIDTH)));
  const texts = formatAxisLabels(keys).map((text) => shorten(text, room));
  const labelWidth = measureWidest(texts);
  const right = width - GAP;
  const tickWidth = measureWidest(ticks.map(({ label }) => label)) + 2 * GAP;
  const isSlanted = labelWidth + GAP / 2 > (right - tickWidth) / keys.length;
  const reach = isSlanted ? labelWidth * Math.SQRT1_2 : 0;
  const left = Math.max(tickWidth, reach + GAP - (right - tickWidth) / keys.length / 2);
  const band = Math.max(right - left, 1) / keys.length;
  const stride = isSlanted ? Math.ceil(LINE_HEIGHT / band) : 1;
  const bottom = height - reach - LINE_HEIGHT - GAP;
  // The values are halved, because the difference of two doubles can overflow.
  const low = (ticks[0]?.value ?? 0) / 2;
  const high = (ticks.at(-1)?.value ?? 1) / 2;
  return {
    left,
    right,
    top: GAP,
    bottom,
    band,
    ticks,
    base,
    labels: texts.map((text, index) => ({ index, text })).filter(({ index }) => index % stride === 0),
    isSlanted,
    x: (index) => left + (index + 0.5) * band,
    y: (value) => bottom - ((value / 2 - low) / (high - low)) * (bottom - GAP),
  };
}

function measureWidest(texts: string[]): number {
  return texts.reduce((length, text) => Math.max(length, text.length), 0) * CHARACTER_WIDTH;
}

/** Drops the middle, since paths and host names often differ only at their end. */
function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const characters = [...text];
  const half = Math.floor((length - 1) / 2);
  if (characters.length <= length) return text;
  return `${characters.slice(0, half).join("")}…${characters.slice(-half).join("")}`;
}

const MAX_BAR_WIDTH = 64;
/** In narrower bands, dots would hide the line. */
const MIN_DOTTED_BAND = 10;

/** SVG path data. One path draws all buckets. */
export function drawBars(points: Point[], { x, y, band, base }: Frame): string {
  const width = Math.max(Math.min(band * 0.8, MAX_BAR_WIDTH), 1);
  const bars = points.map(({ index, value }) =>
    value === undefined ? "" : `M${x(index) - width / 2} ${y(base)}V${y(value)}h${width}V${y(base)}z`,
  );
  return bars.join("");
}

/** A missing value breaks the line. */
export function drawLine(points: Point[], { x, y }: Frame): string {
  const steps = points.map(({ index, value }, order) => {
    if (value === undefined) return "";
    return `${points[order - 1]?.value === undefined ? "M" : "L"}${x(index)} ${y(value)}`;
  });
  return steps.join("");
}

/** A value between two gaps always gets a dot, as no line would show it. */
export function drawDots(points: Point[], { x, y, band }: Frame): string {
  const dots = points.map(({ index, value }, order) => {
    const isAlone = points[order - 1]?.value === undefined && points[order + 1]?.value === undefined;
    return value !== undefined && (isAlone || band >= MIN_DOTTED_BAND) ? `M${x(index)} ${y(value)}h0` : "";
  });
  return dots.join("");
}
