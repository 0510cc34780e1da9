import {
  type Definition,
  type Definitions,
  type Deployment,
  isObjectRule,
  type Note,
  type ObjectRule,
  own,
  type Rule,
} from "../core/api/definitions.ts";
import { mapInnerRules, mapValues } from "./walk.ts";

/** The definitions without the endpoints, parameters, keys and values that a deployment lacks. */
export function availableIn(deployment: Deployment, { globals, endpoints }: Definitions): Definitions {
  const has = (note: Note | undefined): boolean => note?.availability?.[deployment] !== false;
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
        (deployment === "serverless" && definition.documentation_serverless) || definition.documentation,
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
