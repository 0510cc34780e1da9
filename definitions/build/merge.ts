import {
  type Definition,
  type Definitions,
  findRule,
  isObjectRule,
  listKeys,
  type ObjectRule,
  own,
  type Rule,
} from "../../core/api/definitions.ts";
import { formatTarget, parseTarget } from "../../core/api/router.ts";

/** The keys and positions that lead to a value in a file. */
export type KeyPath = (string | number)[];

export function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** A copy of a rule, with each rule directly inside it changed. */
export function mapInnerRules(rule: Rule, change: (inner: Rule, steps: KeyPath) => Rule): Rule {
  if (Array.isArray(rule)) return rule.map((item, index) => change(item, [index]));
  if (!isObjectRule(rule)) return rule;

  const members = listKeys(rule).map((key) => [key, change(findRule(rule, key) ?? null, [key])]);
  const copy: ObjectRule = { ...rule, ...Object.fromEntries(members) };
  for (const list of ["__one_of", "__any_of"] as const) {
    if (rule[list]) copy[list] = rule[list].map((item, index) => change(item, [list, index]));
  }
  if (rule.__variants?.cases) {
    const cases = mapValues(rule.__variants.cases, (item, tag) => change(item, ["__variants", "cases", tag]));
    copy.__variants = { ...rule.__variants, cases };
  }
  return copy;
}

/** Each of these says what a value is, so a rule has at most one. */
export const KIND_DIRECTIVES = ["__any_of", "__type", "__scope_link", "__one_of"] as const;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Objects merge key by key, and `null` removes a key. Anything else replaces what was there, as a template does.
 * In a new object of a rule there is nothing to remove, so there `null` is a key's default.
 */
function mergeValue(base: unknown, change: unknown, isRule: boolean): unknown {
  if (Array.isArray(change)) return change.map((item) => mergeValue(undefined, item, isRule));
  if (!isRecord(change)) return change;

  const result = new Map(isRecord(base) ? Object.entries(base) : []);
  if (isRule && KIND_DIRECTIVES.some((kind) => change[kind])) {
    for (const kind of KIND_DIRECTIVES) result.delete(kind);
  }
  for (const [key, value] of Object.entries(change)) {
    const isDefault = isRule && !isRecord(base) && !key.startsWith("__");
    const holdsRules = isRule ? key !== "__notes" : /^(data_autocomplete|next_line)_rules$/.test(key);
    if (value === null && !isDefault) result.delete(key);
    else result.set(key, key === "__template" ? value : mergeValue(result.get(key), value, holdsRules));
  }
  return Object.fromEntries(result);
}

/** Lays a file's content, whose types are checked, over the definitions. */
export function mergeFile(definitions: Definitions, content: unknown): Definitions {
  const { GLOBAL = {}, ...endpoints } = isRecord(content) ? content : {};
  return {
    globals: mergeValue(definitions.globals, GLOBAL, true),
    endpoints: mergeValue(definitions.endpoints, endpoints, false),
  } as Definitions;
}

/** An endpoint that takes the parameters common to all, and no others. */
const PLAINEST_ENDPOINT = "ping";

/** Spells out what Console's format leaves unsaid about the endpoints that the specification lacks. */
export function applyConventions({ globals, endpoints }: Definitions, specified: Definitions): Definitions {
  const common = own(endpoints, PLAINEST_ENDPOINT);
  const spellOut = (written: Definition, name: string): Definition => {
    const definition = normalisePatterns(written);
    if (own(specified.endpoints, name)) return definition;
    const { patterns, url_params, url_param_notes, data_autocomplete_rules: body } = definition;
    const shared = patterns.some((pattern) => parseTarget(pattern).isKibana) ? undefined : common;
    return {
      ...definition,
      url_params: { ...shared?.url_params, ...url_params },
      url_param_notes: { ...shared?.url_param_notes, ...url_param_notes },
      data_autocomplete_rules: body && addImpliedLinks(body, globals),
    };
  };
  return { globals, endpoints: mapValues(endpoints, spellOut) };
}

function normalisePatterns(definition: Definition): Definition {
  const { patterns = [], pattern_methods: narrower } = definition;
  const plain = Object.entries(narrower ?? {}).map(([pattern, methods]) => [
    normalisePattern(pattern),
    methods,
  ]);
  return {
    ...definition,
    patterns: patterns.map(normalisePattern),
    pattern_methods: narrower && Object.fromEntries(plain),
  };
}

/** A key that has a global's name and no rule of its own, as in `"query": {}`, follows that global. */
function addImpliedLinks(rule: Rule, globals: Definitions["globals"]): Rule {
  const keys: (string | number | undefined)[] = isObjectRule(rule) ? listKeys(rule) : [];
  return mapInnerRules(rule, (inner, [key]) => {
    const isEmpty = isObjectRule(inner) && Object.keys(inner).every((name) => name === "__template");
    const isImplied = isEmpty && keys.includes(key) && own(globals, `${key}`) !== undefined;
    return isImplied ? { ...inner, __scope_link: `GLOBAL.${key}` } : addImpliedLinks(inner, globals);
  });
}

/** Removes the slashes at the ends of a pattern's path. */
export function normalisePattern(pattern: string): string {
  const { path, isKibana } = parseTarget(pattern);
  return formatTarget({ path: path.replace(/^\//, "").replace(/(?<!\/)\/$/, ""), isKibana });
}
