import { fstatSync } from "node:fs";
import { indentJson } from "../../core/json/writer.ts";
import type { Reply } from "../cluster/client.ts";
import { printable } from "../diagnostic.ts";
import { codeOf, EXIT, Failure } from "../failure.ts";

const NEWLINE = 0x0a;
const LINE_BREAK = Buffer.of(NEWLINE);
/** A larger reply still reaches standard output whole, but is neither indented nor kept for `${body.…}`. */
const KEEP_LIMIT = 256 * 1024 * 1024;

export interface Received {
  /** The whole body, if it was asked for and is within the limit. */
  text: string | undefined;
  isComplete: boolean;
}

/** Standard output: indented for a terminal; for anything else the exact bytes, streamed. */
export class Output {
  #isLineOpen = false;
  /** Whether the open line is an earlier response's. The last of all gets no newline added. */
  #owesLineBreak = false;
  #isClosed = false;
  readonly #isTerminal = process.stdout.isTTY === true;
  readonly #sharesStandardError = isSameFile(1, 2);

  constructor() {
    // Each write hears of its own failure.
    process.stdout.on("error", () => undefined);
  }

  /** `onChunk` sees the body as it passes. */
  async print(reply: Reply, keep: boolean, onChunk: (chunk: Buffer) => void): Promise<Received> {
    this.#owesLineBreak = this.#isLineOpen;
    let kept: Buffer[] | undefined = keep || this.#isTerminal ? [] : undefined;
    let size = 0;
    let isComplete = true;
    try {
      for await (const chunk of reply.body as AsyncIterable<Buffer>) {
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
    if (this.#isTerminal) await this.#show(text ?? "", reply.contentType);
    // With `2>&1`, the next message would start on this response's line.
    if (this.#sharesStandardError || this.#owesLineBreak) await this.#endLine();
    return { text, isComplete };
  }

  async #show(text: string, contentType: string): Promise<void> {
    await this.#write(Buffer.from(printable(contentType.includes("json") ? indentJson(text) : text)));
    await this.#endLine();
  }

  async #endLine(): Promise<void> {
    this.#owesLineBreak = false;
    if (this.#isLineOpen) await this.#write(LINE_BREAK);
  }

  /** When the reader leaves, as `head` does, the requests go on: what a file does must not hang on timing. */
  async #write(bytes: Buffer): Promise<void> {
    if (this.#isClosed || bytes.length === 0) return;
    this.#isLineOpen = bytes.at(-1) !== NEWLINE;
    // Together, since a write costs more than all else that is done for a small response.
    const output = this.#owesLineBreak ? Buffer.concat([LINE_BREAK, bytes]) : bytes;
    this.#owesLineBreak = false;
    const error = await new Promise<Error | null | undefined>((resolve) =>
      process.stdout.write(output, resolve),
    );
    if (!error) return;
    this.#isClosed = true;
    if (codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET") return;
    throw new Failure(EXIT.failed, `Cannot write to standard output: ${error.message}`);
  }
}

function isSameFile(one: number, other: number): boolean {
  const [first, second] = [fstatSync(one), fstatSync(other)];
  // Windows gives every pipe the number 0.
  return first.ino !== 0 && first.ino === second.ino && first.dev === second.dev;
}
