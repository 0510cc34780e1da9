import { fstatSync } from "node:fs";
import { WRITE_IN_DOUBT, withDoubt } from "../../core/cluster/errors.ts";
import { indentJson } from "../../core/json/writer.ts";
import type { Diagnostic } from "../../core/language/diagnostic.ts";
import type { Verdict } from "../../core/run/judge.ts";
import type { Outcome, ReceivedBody } from "../../core/run/runner.ts";
import type { ClusterResponse } from "../cluster.ts";
import { Failure, withoutCredentials } from "../failure.ts";
import type { Input } from "../input.ts";
import { formatDiagnostic, print, printable } from "../terminal.ts";

const NEWLINE = 0x0a;
const LINE_BREAK = Buffer.of(NEWLINE);
/** A larger response still reaches standard output whole, but is neither indented nor kept for `${body.…}`. */
const KEEP_LIMIT = 256 * 1024 * 1024;

/** Standard output: indented for a terminal; for anything else the exact bytes, streamed. */
export class Output {
  #isLineOpen = false;
  /** An earlier response did not end its line. The last response gets no line break added. */
  #owesLineBreak = false;
  readonly #isTerminal = process.stdout.isTTY === true;
  readonly #sharesStandardError = isSameFile(1, 2);

  /** Passes each chunk to `onChunk` too, and keeps the text if it `isNeeded`. */
  async receive(
    response: ClusterResponse,
    isNeeded: boolean,
    onChunk: (chunk: Buffer) => void,
  ): Promise<ReceivedBody> {
    this.#owesLineBreak = this.#isLineOpen;
    let kept: Buffer[] | undefined = isNeeded || this.#isTerminal ? [] : undefined;
    let size = 0;
    let isComplete = true;
    try {
      for await (const chunk of response.body as AsyncIterable<Buffer>) {
        onChunk(chunk);
        size += chunk.length;
        if (kept && size > KEEP_LIMIT) {
          if (this.#isTerminal) await this.#write(Buffer.concat(kept));
          kept = undefined;
        }
        kept?.push(chunk);
        if (!(kept && this.#isTerminal)) await this.#write(chunk);
      }
    } catch (error) {
      if (error instanceof Failure) throw error;
      isComplete = false;
    }
    const text = kept && Buffer.concat(kept).toString();
    if (this.#isTerminal) await this.#show(text ?? "", response.contentType);
    // With `2>&1`, the next message would start on this response's line.
    if (this.#sharesStandardError || this.#owesLineBreak) await this.#endLine();
    return { isComplete, readText: () => text };
  }

  async #show(text: string, contentType: string): Promise<void> {
    await this.#write(Buffer.from(printable(contentType.includes("json") ? indentJson(text) : text)));
    await this.#endLine();
  }

  async #endLine(): Promise<void> {
    this.#owesLineBreak = false;
    if (this.#isLineOpen) await this.#write(LINE_BREAK);
  }

  /** If the reader closes the pipe, as `head` does, the run goes on, so that its effects do not depend on timing. */
  async #write(bytes: Buffer): Promise<void> {
    if (bytes.length === 0) return;
    this.#isLineOpen = bytes.at(-1) !== NEWLINE;
    // Both go in one write, because a write costs more than all other work on a small response.
    const output = this.#owesLineBreak ? Buffer.concat([LINE_BREAK, bytes]) : bytes;
    this.#owesLineBreak = false;
    await print(output);
  }
}

function isSameFile(one: number, other: number): boolean {
  const [first, second] = [fstatSync(one), fstatSync(other)];
  // Windows gives every pipe the number 0.
  return first.ino !== 0 && first.ino === second.ino && first.dev === second.dev;
}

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

  /** Prints each diagnostic once, although most are found both before the run and when their request is compiled. */
  diagnostic(input: Input, diagnostic: Pick<Diagnostic, "from" | "severity" | "message">): void {
    const said = this.#said.get(input) ?? new Set();
    const key = `${diagnostic.from} ${diagnostic.message}`;
    if (!said.has(key)) this.line(formatDiagnostic(input, diagnostic));
    this.#said.set(input, said.add(key));
  }

  /** Says what is wrong with a request or its response. `start` is the request's position. */
  outcome(input: Input, start: number, outcome: Outcome<ClusterResponse>): void {
    if (outcome.state === "responded") {
      this.#verdict(input, start, outcome.verdict, describeFailure(outcome));
      return;
    }
    const diagnostics = outcome.state === "invalid" ? outcome.diagnostics : [];
    for (const diagnostic of diagnostics) this.diagnostic(input, diagnostic);
    if (outcome.state === "failed")
      this.diagnostic(input, { from: start, severity: "error", message: outcome.message });
    this.status(input, start, "not sent");
  }

  #verdict(input: Input, start: number, verdict: Verdict, failure: string | undefined): void {
    const { range, shortfalls = [], items, isInDoubt } = verdict;
    if (failure) {
      const message = isInDoubt ? withDoubt(failure) : failure;
      this.diagnostic(input, { from: start + (range?.from ?? 0), severity: "error", message });
    }
    for (const message of shortfalls) this.status(input, start, `warning: ${withoutCredentials(message)}`);
    if (isInDoubt && !failure) this.status(input, start, `warning: ${WRITE_IN_DOUBT}`);
    if (!items) return;

    const severity = verdict.kind === "failed" ? "error" : "warning";
    const rest = items.count > items.listed.length ? ` The first ${items.listed.length} are listed.` : "";
    this.status(input, start, `${severity}: ${items.summary}.${rest}`);
    for (const { name, reason, range } of items.listed) {
      this.status(input, start + (range?.from ?? 0), `${severity}: ${name}: ${withoutCredentials(reason)}`);
    }
  }
}

/** Why the request as a whole failed, if it did. */
function describeFailure(outcome: Outcome<ClusterResponse> & { state: "responded" }): string | undefined {
  const { verdict, response, body } = outcome;
  if (!body.isComplete) return "The response was cut off before its end.";
  if (verdict.gateway) return verdict.gateway;
  if (verdict.reason) return [verdict.errorType, verdict.reason].filter(Boolean).join(": ");
  if (verdict.kind !== "failed" || response.status < 300) return undefined;
  return `The cluster answered ${response.status} ${response.statusText}`.trimEnd();
}
