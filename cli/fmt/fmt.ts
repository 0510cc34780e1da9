import { messageOf } from "../../core/error-message.ts";
import { format } from "../../core/language/format.ts";
import { parse } from "../../core/language/parser.ts";
import { isError } from "../../core/language/problem.ts";
import { problemsIn, standIns } from "../../core/language/problems.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { diagnostic } from "../diagnostic.ts";
import { codeOf, EXIT, type ExitCode } from "../failure.ts";
import { type InputFile, readInputFiles } from "../input.ts";
import { print } from "../print.ts";
import { encodeLike } from "./encoding.ts";
import { replaceFile } from "./replace.ts";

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

async function formatFile(input: InputFile, check: boolean): Promise<ExitCode> {
  const { name, path, text, bytes } = input;
  const errors = problemsIn(text, parse(text, { shallow: true }), { variables: standIns(text) }).filter(
    isError,
  );
  for (const error of errors) console.error(diagnostic(input, error));
  const outcome = errors.length > 0 ? EXIT.failed : EXIT.success;

  const formatted = format(text, { findEndpoint });
  const isChanged = formatted !== text;
  if (check) {
    if (isChanged) await print(`${name} is not formatted.\n`);
    return isChanged ? EXIT.failed : outcome;
  }
  try {
    const content = isChanged ? encodeLike(input, formatted) : bytes;
    if (path === "-") await print(content);
    else if (isChanged) await replaceFile(path, bytes, content);
    return outcome;
  } catch (error) {
    console.error(
      `searchpad: Cannot format ${name}. ${REASONS.get(codeOf(error) ?? "") ?? messageOf(error)}`,
    );
    return EXIT.usage;
  }
}
