import type { Diagnostic } from "../../core/language/diagnostic.ts";
import { formatDiagnostic, printable } from "../diagnostic.ts";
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

  /** A diagnostic that was found before the run is found again at its request's turn, and said once. */
  diagnostic(input: Input, diagnostic: Pick<Diagnostic, "from" | "severity" | "message">): void {
    const said = this.#said.get(input) ?? new Set();
    const key = `${diagnostic.from} ${diagnostic.message}`;
    if (!said.has(key)) this.line(formatDiagnostic(input, diagnostic));
    this.#said.set(input, said.add(key));
  }
}
