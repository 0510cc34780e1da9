import { randomUUID } from "node:crypto";
import { access, constants, open, readFile, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { replaceRequests } from "../core/convert/files/request-file.ts";
import { createPlaceholders, findDiagnostics } from "../core/language/check.ts";
import { decodeText } from "../core/language/decode.ts";
import { type Diagnostic, errorAt, isError } from "../core/language/diagnostic.ts";
import { format, TOO_LONG_TO_INDENT } from "../core/language/format.ts";
import { parse } from "../core/language/parser.ts";
import { describeError } from "../core/text/wording.ts";
import { selectApi } from "../definitions/api.ts";
import { EXIT, type ExitCode, interruptible, readErrorCode } from "./failure.ts";
import { type InputFile, readInputFiles, unwrapInput } from "./input.ts";
import { formatDiagnostic, print, printableName } from "./terminal.ts";

const api = selectApi();

const REASONS = new Map([
  ["EACCES", "Permission to write the file or its folder is denied."],
  ["EROFS", "The disk is read-only."],
  ["ENOSPC", "The disk is full."],
]);

/** `searchpad fmt`. */
export async function fmt(files: string[], { check = false }: { check?: boolean }): Promise<ExitCode> {
  let exitCode: ExitCode = EXIT.success;
  for (const input of await readInputFiles(files)) {
    const outcome = await formatFile(input, check);
    if (outcome > exitCode) exitCode = outcome;
  }
  return exitCode;
}

/** With a range, a long request is checked token by token, and its wire form is never built. */
function findErrors(text: string): Diagnostic[] {
  const context = { variables: createPlaceholders(text), api };
  return findDiagnostics(text, parse(text), context, [{ from: 0, to: text.length }]).filter(isError);
}

async function formatFile(input: InputFile, check: boolean): Promise<ExitCode> {
  const { name, path, text, bytes } = input;
  const requests = unwrapInput(input);
  const errors = findErrors(requests.text);
  const indented = format(requests.text, {
    api,
    onTooLong: (request) => errors.push(errorAt(request, TOO_LONG_TO_INDENT)),
  });
  for (const error of errors) console.error(formatDiagnostic(requests, error));
  const outcome = errors.length > 0 ? EXIT.failed : EXIT.success;

  const formatted = indented === requests.text ? text : replaceRequests(text, indented);
  const isChanged = formatted !== text;
  if (check) {
    if (isChanged) await print(`${name} is not formatted.\n`);
    return isChanged ? EXIT.failed : outcome;
  }
  try {
    const content = isChanged ? encodeLike(input, formatted) : bytes;
    if (path === "-") await print(content);
    else if (isChanged) await interruptible((signal) => replaceFile(path, bytes, content, signal));
    return outcome;
  } catch (error) {
    const reason = REASONS.get(readErrorCode(error) ?? "") ?? printableName(describeError(error));
    console.error(`searchpad: Cannot format ${name}. ${reason}`);
    return EXIT.usage;
  }
}

/**
 * Gives a file new content in one step, so that a crash or a full disk leaves the old. A symbolic link stays
 * one, and the mode and owner are kept. The signal calls it off, and leaves no temporary file.
 */
async function replaceFile(path: string, before: Buffer, after: Buffer, signal: AbortSignal): Promise<void> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error("It is not a regular file. Give - to format standard input.");
  const target = await realpath(path);
  // Renaming would get round a file's own protection.
  await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.searchpad-${randomUUID()}`);
  const file = await open(temporary, "wx", 0o600);
  try {
    try {
      await file.writeFile(after, { signal });
      // Only root may give a file away, but a member of the group may keep that.
      await file
        .chown(stats.uid, stats.gid)
        .catch(() => file.chown(-1, stats.gid))
        .catch(() => undefined);
      await file.chmod(stats.mode);
      await file.sync();
    } finally {
      await file.close();
    }
    const current = await readFile(target);
    // It already has the new content if it was named twice.
    if (!current.equals(before) && !current.equals(after))
      throw new Error("It changed while it was being formatted.");
    signal.throwIfAborted();
    await rename(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

type Encoder = (text: string) => Buffer;

const UNMARKED: Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];
const UNICODE: Encoder[] = UNMARKED.flatMap((encode): Encoder[] => [
  encode,
  (text) => encode(`\ufeff${text}`),
]);

/** Formatting adds only ASCII, so the file itself shows the byte of every other character. */
function createCodePageEncoder(bytes: Buffer, text: string): Encoder {
  const table = new Map<string, string>();
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    table.set(character, bytes.toString("latin1", index, index + 1));
  }
  const toByte = (character: string): string => table.get(character) ?? character;
  return (changed) => Buffer.from(changed.replace(/\P{ASCII}/gu, toByte), "latin1");
}

/** `changed` in the encoding, and with the byte-order mark, of the file that `text` was read from. */
function encodeLike({ bytes, text }: { bytes: Buffer; text: string }, changed: string): Buffer {
  const encode = UNICODE.find((encoder) => encoder(text).equals(bytes)) ?? createCodePageEncoder(bytes, text);
  const encoded = encode(changed);
  if (decodeText(encoded) === changed) return encoded;
  throw new Error("Once formatted, it would be read in another encoding. Save it again as UTF-8.");
}
