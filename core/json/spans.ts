import type { Range } from "../language/source.ts";
import { bisect } from "../language/source.ts";

/** Ranges of a text, in the order of their starts. Plain numbers, because there may be millions. */
export class Spans {
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  get count(): number {
    return this.#starts.length;
  }

  /** Returns the index of the new span. */
  add(from: number, to: number): number {
    this.#ends.push(to);
    return this.#starts.push(from) - 1;
  }

  setEnd(index: number, to: number): void {
    this.#ends[index] = to;
  }

  at(index: number): Range | undefined {
    const from = this.#starts[index];
    return from === undefined ? undefined : { from, to: this.#ends[index] ?? from };
  }

  /** The index of the first span that starts at or after `position`, or `count` if none does. */
  indexFrom(position: number): number {
    return bisect(this.count, (index) => (this.#starts[index] ?? position) < position);
  }

  /** Those that overlap a range. Only for spans that do not nest. */
  *within(from: number, to: number): Generator<Range> {
    for (let index = Math.max(0, this.indexFrom(from) - 1); ; index++) {
      const span = this.at(index);
      if (!span || span.from >= to) return;
      if (span.to > from) yield span;
    }
  }
}
