import { lintText } from "../core/assist/lint/text.ts";
import { isError } from "../core/language/diagnostic.ts";
import { counted } from "../core/text/wording.ts";
import { selectApi } from "../definitions/api.ts";
import { loadDefinitions } from "./definitions.ts";
import { diagnostic } from "./diagnostic.ts";
import { EXIT, type ExitCode } from "./failure.ts";
import { readInputs } from "./input.ts";
import { print } from "./print.ts";

const api = selectApi();

/** `searchpad lint`. */
export async function lint(
  files: string[],
  { opensearch = false }: { opensearch?: boolean },
): Promise<ExitCode> {
  const inputs = await readInputs(files);
  const definitions = await loadDefinitions();
  let errors = 0;
  let warnings = 0;
  for (const input of inputs) {
    for (const problem of lintText(input.text, { definitions, api, nearMissesOnly: opensearch })) {
      if (isError(problem)) errors += 1;
      else warnings += 1;
      await print(`${diagnostic(input, problem)}\n`);
    }
  }
  if (errors + warnings === 0) return EXIT.success;
  console.error(`${counted(errors, "error")} and ${counted(warnings, "warning")}.`);
  return EXIT.failed;
}
