/** One line of the printed table. */
export interface Result {
  work: string;
  /** A median with its unit, as are the peer's. */
  ours: string;
  beside: string;
  ratio: string;
  target: string;
  /** Missing for a line that only informs. */
  isMet?: boolean;
}

/** Measures the product and its peer in turn. Throws if either did not do the work. */
export type Row = () => Promise<Result[]>;

/** The nearest-rank percentile, for a share from 0 to 1. */
export function percentile(values: readonly number[], share: number): number {
  const value = values.toSorted((one, other) => one - other)[
    Math.max(0, Math.ceil(values.length * share) - 1)
  ];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

/** With three significant digits. */
export function figure(value: number, unit = ""): string {
  return `${value.toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`.trim();
}

/** Gives a function that hands a part back, to be closed with the stack. */
export function closingWith(stack: AsyncDisposableStack) {
  return <Part extends { close(): unknown }>(part: Part): Part =>
    stack.adopt(part, async () => void (await part.close()));
}
