import { readFile } from "node:fs/promises";
import { join } from "node:path";

export function logFileIn(folder: string): string {
  return join(folder, "engine.log");
}

/** The lines of the engine's output that best explain why it is not running. */
export async function lastWords(folder: string): Promise<string> {
  const log = await readFile(logFileIn(folder), "utf8").catch(() => "");
  const lines = log.split(/\r?\n/).filter((line) => line !== "" && !/^\s+(at|\.\.\.) |^WARNING:/.test(line));
  const causes = lines.flatMap((line) => /^Cannot start: (.*)/.exec(line)?.[1] ?? []);
  return (causes.length > 0 ? causes : lines.slice(-8)).map((line) => `\n  ${line}`).join("");
}
