import { lintText } from "../core/assist/lint/lint.ts";
import { isError } from "../core/language/diagnostic.ts";
import { countNoun } from "../core/text/wording.ts";
import { loadApi } from "./definitions.ts";
import { EXIT, type ExitCode } from "./failure.ts";
import { readInputs } from "./input.ts";
import { formatDiagnostic, print } from "./terminal.ts";

/** `searchpad lint`. */
export async function lint(
  files: string[],
  { opensearch = false }: { opensearch?: boolean },
): Promise<ExitCode> {
  const inputs = await readInputs(files);
  const api = await loadApi({ product: opensearch ? "opensearch" : "elasticsearch" });
  let errors = 0;
  let warnings = 0;
  for (const input of inputs) {
    for (const diagnostic of lintText(input.text, api)) {
      if (isError(diagnostic)) errors += 1;
      else warnings += 1;
      await print(`${formatDiagnostic(input, diagnostic)}\n`);
    }
  }
  if (errors + warnings === 0) return EXIT.success;
  console.error(`${countNoun(errors, "error")} and ${countNoun(warnings, "warning")}.`);
  return EXIT.failed;
}
