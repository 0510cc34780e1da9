import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type * as Library from "../../cli/library.ts";

// `compile-once.ts compile|parse FILE` does one side of the compile row in a fresh process, and prints a Sample.

export interface Sample {
  milliseconds: number;
  /** The process's peak resident memory, with Node and the text in it. */
  megabytes: number;
  /** Of requests for `compile`, of documents for `parse`. */
  count: number;
  /** Of the bodies, for `compile`. */
  hash?: string;
}

function timed<Value>(work: () => Value): [Value, Pick<Sample, "milliseconds" | "megabytes">] {
  const started = performance.now();
  const value = work();
  const milliseconds = performance.now() - started;
  return [value, { milliseconds, megabytes: (peakKibibytes() * 1024) / 1e6 }];
}

/** On Linux `maxRSS` starts at the size of the parent process. */
function peakKibibytes(): number {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}

async function compileText(text: string): Promise<Sample> {
  const library: typeof Library = await import(import.meta.resolve("searchpad"));
  const [{ requests }, cost] = timed(() => library.compile(text));
  const hash = createHash("sha256");
  for (const { body = "" } of requests) hash.update(body);
  return { ...cost, count: requests.length, hash: hash.digest("hex") };
}

function parseLines(text: string): Sample {
  const [count, cost] = timed(() => {
    let documents = 0;
    for (const line of text.split("\n")) if (line.startsWith("{") && JSON.parse(line)) documents++;
    return documents;
  });
  return { ...cost, count };
}

const [side, file = ""] = process.argv.slice(2);
const text = readFileSync(file, "utf8");
console.log(JSON.stringify(side === "compile" ? await compileText(text) : parseLines(text)));
