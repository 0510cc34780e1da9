import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { unwrapRequests } from "../core/convert/files/request-file.ts";
import { decodeText } from "../core/language/decode.ts";
import { createLineLocator, type Location } from "../core/language/source.ts";
import { describeError } from "../core/text/wording.ts";
import { type Failure, readErrorCode, UsageError } from "./failure.ts";
import { printableName } from "./terminal.ts";

export interface Input {
  /** As messages call it. */
  name: string;
  text: string;
  locate(position: number): Location;
}

/** A file as it is stored. */
export interface InputFile extends Omit<Input, "locate"> {
  path: string;
  bytes: Buffer;
}

const MAX_BYTES = 512 * 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;
const TOO_LARGE = "It is larger than 512 MB. Split it.";

const REASONS = new Map([
  ["ENOENT", "There is no such file."],
  ["EISDIR", "It is a folder. Name the files in it."],
  ["EACCES", "Permission denied."],
  ["ERR_STRING_TOO_LONG", TOO_LARGE],
]);

/** Reads every file, `-` being standard input, or fails on the first that cannot be read. */
export async function readInputs(paths: string[]): Promise<Input[]> {
  return (await readInputFiles(paths)).map(unwrapInput);
}

/** The requests of a file. In an export of OpenSearch Dashboards, lines count from the start of its text. */
export function unwrapInput({ name, text: stored }: InputFile): Input {
  const text = unwrapRequests(stored);
  return { name, text, locate: createLineLocator(text) };
}

/** As `readInputs`, but each file as it is stored, with its bytes. */
export async function readInputFiles(paths: string[]): Promise<InputFile[]> {
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) {
    throw new UsageError("Standard input can be read only once. Give - once.");
  }
  const inputs: InputFile[] = [];
  for (const path of paths) inputs.push(await readInputFile(path));
  return inputs;
}

export async function readInput(path: string): Promise<Input> {
  return unwrapInput(await readInputFile(path));
}

async function readInputFile(path: string): Promise<InputFile> {
  const name = path === "-" ? "<stdin>" : printableName(path);
  try {
    const bytes = await readBytes(path);
    const text = decodeText(bytes);
    return { name, path, bytes, text };
  } catch (error) {
    throw createReadError(name, error);
  }
}

export function createReadError(name: string, error: unknown): Failure {
  const reason = REASONS.get(readErrorCode(error) ?? "") ?? describeError(error);
  return new UsageError(`Cannot read ${printableName(name)}. ${printableName(reason)}`);
}

/** A pipe has no size to ask for, so it is counted as it arrives. */
async function readBytes(path: string): Promise<Buffer> {
  if (path !== "-" && (await stat(path)).size > MAX_BYTES) throw new Error(TOO_LARGE);
  const stream: AsyncIterable<Buffer> =
    path === "-" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error(TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The values of a repeated `NAME=VALUE` flag. The message does not quote an argument, which may be a secret. */
export function parseAssignments(flag: string, assignments: string[] = []): Record<string, string> {
  const entries = assignments.map((assignment, index) => {
    const equals = assignment.indexOf("=");
    if (equals < 1) throw new UsageError(`${flag} number ${index + 1} must look like NAME=VALUE.`);
    return [assignment.slice(0, equals), assignment.slice(equals + 1)];
  });
  return Object.fromEntries(entries);
}
