import {
  type Definition,
  type Definitions,
  isObjectRule,
  keysOf,
  own,
  type Rule,
} from "../core/api/definitions.ts";
import { isKibanaPattern, plainPattern } from "./pattern.ts";
import { mapInnerRules, mapValues } from "./walk.ts";

/** An endpoint that takes the parameters common to all, and no others. */
const PLAINEST_ENDPOINT = "ping";

/** Spells out what Console's format leaves unsaid about the endpoints that the specification lacks. */
export function withConventions({ globals, endpoints }: Definitions, specified: Definitions): Definitions {
  const common = own(endpoints, PLAINEST_ENDPOINT);
  const spellOut = (written: Definition, name: string): Definition => {
    const definition = withPlainPatterns(written);
    if (own(specified.endpoints, name)) return definition;
    const { patterns, url_params, url_param_notes, data_autocomplete_rules: body } = definition;
    const shared = patterns.some(isKibanaPattern) ? undefined : common;
    return {
      ...definition,
      url_params: { ...shared?.url_params, ...url_params },
      url_param_notes: { ...shared?.url_param_notes, ...url_param_notes },
      data_autocomplete_rules: body && withImpliedLinks(body, globals),
    };
  };
  return { globals, endpoints: mapValues(endpoints, spellOut) };
}

function withPlainPatterns(definition: Definition): Definition {
  const { patterns = [], pattern_methods: narrower } = definition;
  const plain = Object.entries(narrower ?? {}).map(([pattern, methods]) => [plainPattern(pattern), methods]);
  return {
    ...definition,
    patterns: patterns.map(plainPattern),
    pattern_methods: narrower && Object.fromEntries(plain),
  };
}

/** A key that has a global's name and no rule of its own, as in `"query": {}`, follows that global. */
function withImpliedLinks(rule: Rule, globals: Definitions["globals"]): Rule {
  const keys: (string | number | undefined)[] = isObjectRule(rule) ? keysOf(rule) : [];
  return mapInnerRules(rule, (inner, [key]) => {
    const isEmpty = isObjectRule(inner) && Object.keys(inner).every((name) => name === "__template");
    const isImplied = isEmpty && keys.includes(key) && own(globals, `${key}`) !== undefined;
    return isImplied ? { ...inner, __scope_link: `GLOBAL.${key}` } : withImpliedLinks(inner, globals);
  });
}
