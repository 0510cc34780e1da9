import { printable } from "../diagnostic.ts";

const LOG_INTERVAL = 10_000;
const CLEAR_LINE = "\r\x1b[K";

/** Standard error: notes, and how far the run is. A terminal gets one line that changes, a log one now and then. */
export class Progress {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  #isShown = false;
  #lastNote = performance.now();

  note(message: string): void {
    this.clear();
    this.#lastNote = performance.now();
    console.error(printable(message));
  }

  show(status: string): void {
    if (this.#isTerminal) {
      // A line that wraps could not be cleared.
      const width = (process.stderr.columns || 80) - 1;
      process.stderr.write(CLEAR_LINE + printable(status).slice(0, width));
      this.#isShown = true;
    } else if (performance.now() - this.#lastNote >= LOG_INTERVAL) {
      this.note(status);
    }
  }

  clear(): void {
    if (this.#isShown) process.stderr.write(CLEAR_LINE);
    this.#isShown = false;
  }
}
