import type { Definitions } from "../core/api/definitions.ts";
import { checkConsistency } from "./consistency.ts";
import { withConventions } from "./conventions.ts";
import type { DefinitionFile } from "./file.ts";
import type { Remark } from "./finding.ts";
import { withFile } from "./merge.ts";
import { checkTypes } from "./schema.ts";

export interface Assembly {
  /** Absent if any remark is an error. */
  definitions?: Definitions;
  remarks: Remark[];
}

/** Checks the files and lays them, in their order, over the generated definitions. */
export function assemble(specified: Definitions, files: DefinitionFile[]): Assembly {
  const malformed = files.flatMap((file) =>
    file.remarks.length > 0 ? file.remarks : checkTypes(file.content).map((finding) => file.locate(finding)),
  );
  if (malformed.length > 0) return { remarks: malformed };

  const merged = files.reduce((result, file) => withFile(result, file.content), specified);
  const definitions = withConventions(merged, specified);
  const remarks = checkConsistency(definitions).flatMap((finding) => {
    const file = files.findLast((candidate) => candidate.has(finding.path));
    if (file) return file.locate(finding);
    // A file can break a generated link by removing its target. The specification's own oddities are no news.
    return finding.severity === "error" ? finding : [];
  });
  return remarks.some(({ severity }) => severity === "error") ? { remarks } : { definitions, remarks };
}
