import {
  type Definition,
  type Definitions,
  isObjectRule,
  type Note,
  type ObjectRule,
  own,
  type Rule,
} from "../../core/api/definitions.ts";
import type { Flavour } from "../../core/api/engine.ts";
import { checkConsistency } from "./consistency.ts";
import type { DefinitionFile, Diagnostic } from "./file.ts";
import { applyConventions, mapInnerRules, mapValues, mergeFile } from "./merge.ts";
import { checkTypes } from "./schema.ts";

interface Assembly {
  /** Absent if any diagnostic is an error. */
  definitions?: Definitions;
  diagnostics: Diagnostic[];
}

/** Checks the files and lays them, in their order, over the generated definitions. */
export function assemble(specified: Definitions, files: DefinitionFile[]): Assembly {
  const malformed = files.flatMap((file) =>
    file.diagnostics.length > 0
      ? file.diagnostics
      : checkTypes(file.content).map((diagnostic) => file.locate(diagnostic)),
  );
  if (malformed.length > 0) return { diagnostics: malformed };

  const merged = files.reduce((result, file) => mergeFile(result, file.content), specified);
  const definitions = applyConventions(merged, specified);
  const diagnostics = checkConsistency(definitions).flatMap((diagnostic) => {
    const file = files.findLast((candidate) => candidate.has(diagnostic.path));
    if (file) return file.locate(diagnostic);
    // A file can break a generated link by removing its target. Warnings about the specification itself are left out.
    return diagnostic.severity === "error" ? diagnostic : [];
  });
  return diagnostics.some(({ severity }) => severity === "error")
    ? { diagnostics }
    : { definitions, diagnostics };
}

/** The definitions without the endpoints, parameters, keys and values that a flavour lacks. */
export function filterByFlavour(flavour: Flavour, { globals, endpoints }: Definitions): Definitions {
  const has = (note: Note | undefined): boolean => note?.availability?.[flavour] !== false;
  const kept = <Value>(record: Record<string, Value>, notes?: Record<string, Note>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => has(own(notes, name))));

  const filterObject = ({ __notes: notes, ...rule }: ObjectRule): ObjectRule => {
    const isKept = (choice: Rule): boolean => typeof choice === "object" || has(own(notes, `${choice}`));
    return {
      ...kept(rule, notes),
      ...(rule.__one_of && { __one_of: rule.__one_of.filter(isKept) }),
      ...(rule.__any_of && { __any_of: rule.__any_of.filter(isKept) }),
      ...(notes && { __notes: kept(notes, notes) }),
    };
  };
  const filterRule = (rule: Rule): Rule =>
    mapInnerRules(isObjectRule(rule) ? filterObject(rule) : rule, filterRule);

  const filterEndpoint = (definition: Definition): Definition => {
    const { url_params, url_param_notes: notes, data_autocomplete_rules: body, next_line_rules } = definition;
    return {
      ...definition,
      documentation:
        (flavour === "serverless" && definition.documentation_serverless) || definition.documentation,
      url_params: url_params && kept(url_params, notes),
      url_param_notes: notes && kept(notes, notes),
      data_autocomplete_rules: body && filterRule(body),
      next_line_rules: next_line_rules && mapValues(next_line_rules, filterRule),
    };
  };
  return {
    globals: mapValues(globals, filterRule),
    endpoints: mapValues(kept(endpoints, endpoints), filterEndpoint),
  };
}
