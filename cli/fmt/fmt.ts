import { replaceRequests } from "../../core/convert/files/request-file.ts";
import { createPlaceholders, findDiagnostics } from "../../core/language/check.ts";
import { type Diagnostic, errorAt, isError } from "../../core/language/diagnostic.ts";
import { format, TOO_LONG_TO_INDENT } from "../../core/language/format.ts";
import { parse } from "../../core/language/parser.ts";
import { describeError } from "../../core/text/wording.ts";
import { selectApi } from "../../definitions/api.ts";
import { EXIT, type ExitCode, interruptible, readErrorCode } from "../failure.ts";
import { type InputFile, readInputFiles, unwrapInput } from "../input.ts";
import { formatDiagnostic, print, printableName } from "../terminal.ts";
import { encodeLike, replaceFile } from "./write.ts";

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
