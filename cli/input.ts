import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { decodeText } from "../core/language/decode.ts";
import { type Location, lineLocator } from "../core/language/lines.ts";
import { codeOf, EXIT, Failure, messageOf } from "./failure.ts";

export interface Input {
  /** As messages call it. */
  name: string;
  text: string;
  locate(position: number): Location;
}

const TOO_LARGE = "It is larger than 512 MB. Split it.";

const REASONS = new Map([
  ["ENOENT", "There is no such file."],
  ["EISDIR", "It is a folder. Name the files in it."],
  ["EACCES", "Permission denied."],
  ["ERR_FS_FILE_TOO_LARGE", TOO_LARGE],
  ["ERR_STRING_TOO_LONG", TOO_LARGE],
]);

/** Reads every file, `-` being standard input, or fails on the first that cannot be read. */
export async function readInputs(paths: string[]): Promise<Input[]> {
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) {
    throw new Failure(EXIT.usage, "Standard input can be read only once. Give - once.");
  }
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await readInput(path));
  return inputs;
}

async function readInput(path: string): Promise<Input> {
  const name = path === "-" ? "<stdin>" : path;
  try {
    const text = decodeText(await (path === "-" ? buffer(process.stdin) : readFile(path)));
    return { name, text, locate: lineLocator(text) };
  } catch (error) {
    const reason = REASONS.get(codeOf(error) ?? "") ?? messageOf(error);
    throw new Failure(EXIT.usage, `Cannot read ${name}. ${reason}`);
  }
}
