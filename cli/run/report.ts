import type { Problem } from "../../core/language/diagnostic.ts";
import { diagnostic, printable } from "../diagnostic.ts";
import type { Input } from "../input.ts";

/** Standard error: everything that is not a response. */
export class Report {
  readonly #said = new WeakMap<Input, Set<string>>();

  constructor() {
    // A reader that has left is no reason to stop sending, and there is nobody else to tell.
    process.stderr.on("error", () => undefined);
  }

  line(text: string): void {
    process.stderr.write(`${printable(text)}\n`);
  }

  status(input: Input, position: number, text: string): void {
    // A line break in a cluster's text could pass for the start of another message.
    const oneLine = text.replace(/[\r\n]+/g, " ");
    this.line(`${input.name}:${input.locate(position).line}: ${oneLine}`);
  }

  /** A problem that was found before the run is found again at its request's turn, and said once. */
  problem(input: Input, problem: Pick<Problem, "from" | "severity" | "message">): void {
    const said = this.#said.get(input) ?? new Set();
    const key = `${problem.from} ${problem.message}`;
    if (!said.has(key)) this.line(diagnostic(input, problem));
    this.#said.set(input, said.add(key));
  }
}
