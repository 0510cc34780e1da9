import {
  type Definition,
  type Definitions,
  isObjectRule,
  LIVE_KINDS,
  listKeys,
  type ObjectRule,
  own,
  parseLiveKind,
  type Rule,
} from "../../core/api/definitions.ts";
import { parameterName } from "../../core/api/router.ts";
import { type Bound, type RuleContext, resolveLink } from "../../core/assist/forms.ts";
import { type Diagnostic, didYouMean, errorAt } from "./file.ts";
import { type KeyPath, KIND_DIRECTIVES, mapInnerRules } from "./merge.ts";
import { DIRECTIVE_NAMES } from "./schema.ts";

/** `_type` and `_template` may be a body's keys, but these can only be typos. */
const MEANT_AS_DIRECTIVE = /^(__|_(one_of|any_of|scope_link)$)/;

/** What is wrong with the merged definitions. Paths are those of a file: they start with a name or `GLOBAL`. */
export function checkConsistency(definitions: Definitions): Diagnostic[] {
  const context = { definitions, lines: (): string => "" };
  const checkRoot = (root: Rule | undefined, path: KeyPath): Diagnostic[] =>
    root === undefined ? [] : checkRule({ rule: root, root }, path, context);
  const inEndpoints = Object.entries(definitions.endpoints).flatMap(([name, definition]) => [
    ...checkRoutes(name, definition, definitions),
    ...checkRoot(definition.data_autocomplete_rules, [name, "data_autocomplete_rules"]),
    ...Object.entries(definition.next_line_rules ?? {}).flatMap(([key, rule]) =>
      checkRoot(rule, [name, "next_line_rules", key]),
    ),
  ]);
  const inGlobals = Object.entries(definitions.globals).flatMap(([name, rule]) =>
    name.includes(".")
      ? errorAt(["GLOBAL", name], "A global's name has no dot, since a link separates its steps by dots.")
      : checkRoot(rule, ["GLOBAL", name]),
  );
  return [...inEndpoints, ...inGlobals];
}

function checkRoutes(
  name: string,
  definition: Partial<Definition>,
  { endpoints }: Definitions,
): Diagnostic[] {
  const { methods = [], patterns = [], pattern_methods = {} } = definition;
  if (methods.length === 0 && patterns.length === 0) {
    const others = Object.keys(endpoints).filter((other) => other !== name);
    const hint = didYouMean(name, [...others, "GLOBAL"]);
    return [errorAt([name], `A new endpoint needs "methods" and "patterns".${hint}`)];
  }
  if (methods.length === 0) return [errorAt([name], 'An endpoint needs at least one of "methods".')];
  if (patterns.length === 0) return [errorAt([name], 'An endpoint needs at least one of "patterns".')];
  return Object.keys(pattern_methods)
    .filter((pattern) => !patterns.includes(pattern))
    .map((pattern) => errorAt([name, "pattern_methods", pattern], 'This is not one of "patterns".'));
}

function checkRule({ rule, root }: Bound, path: KeyPath, context: RuleContext): Diagnostic[] {
  if (typeof rule === "string") return checkLiveValue(rule, path);
  const diagnostics = isObjectRule(rule)
    ? [...checkKeys(rule, path), ...checkDirectives(rule, path), ...checkLink({ rule, root }, path, context)]
    : [];
  mapInnerRules(rule, (inner, steps) => {
    diagnostics.push(...checkRule({ rule: inner, root }, [...path, ...steps], context));
    return inner;
  });
  return diagnostics;
}

function checkLiveValue(text: string, path: KeyPath): Diagnostic[] {
  if (parameterName(text) === undefined || parseLiveKind(text)) return [];
  const known = LIVE_KINDS.map((kind) => `{${kind}}`);
  const message = `${text} is not a live value, so it suggests nothing.${didYouMean(text, known)}`;
  return [{ severity: "warning", path, message }];
}

function checkKeys(rule: ObjectRule, path: KeyPath): Diagnostic[] {
  return listKeys(rule).flatMap((key) => {
    const keyPath = [...path, key];
    if (key === "__raw") return errorAt(keyPath, '"__raw" belongs in a "__template".');
    if (!MEANT_AS_DIRECTIVE.test(key)) return checkLiveValue(key, keyPath);
    return errorAt(keyPath, `Unknown directive.${didYouMean(key, DIRECTIVE_NAMES)}`);
  });
}

function checkDirectives(rule: ObjectRule, path: KeyPath): Diagnostic[] {
  const { __condition: condition, __variants: variants } = rule;
  const [kind, secondKind] = KIND_DIRECTIVES.filter((name) => rule[name] !== undefined);
  const fail = (directive: string, message: string): Diagnostic[] => [errorAt([...path, directive], message)];
  if (secondKind)
    return fail(secondKind, `This cannot be combined with "${kind}". List both in a "__one_of".`);
  if (condition && typeof condition.lines_regex !== "string")
    return fail("__condition", 'It needs "lines_regex".');
  if (!variants) return [];
  if (!variants.tag || !variants.cases) return fail("__variants", 'It needs "tag" and "cases".');
  if (variants.default && own(variants.cases, variants.default) === undefined) {
    return fail("__variants", `The default "${variants.default}" is not one of the cases.`);
  }
  return [];
}

function checkLink({ rule, root }: Bound<ObjectRule>, path: KeyPath, context: RuleContext): Diagnostic[] {
  const link = rule.__scope_link;
  if (link === undefined) return [];
  const keyPath = [...path, "__scope_link"];
  const target = link === "" ? undefined : resolveLink(link, root, context);
  if (!target) {
    const { globals, endpoints } = context.definitions;
    const names = [...Object.keys(endpoints), ...Object.keys(globals).map((name) => `GLOBAL.${name}`)];
    return [errorAt(keyPath, `"${link}" leads to no rule.${didYouMean(link, names)}`)];
  }
  const isCircle = leadsTo(rule, target, context, new Set());
  return isCircle ? [errorAt(keyPath, `"${link}" leads back here without passing a key.`)] : [];
}

function leadsTo(goal: Rule, { rule, root }: Bound, context: RuleContext, seen: Set<Rule>): boolean {
  if (rule === goal) return true;
  if (!isObjectRule(rule) || seen.has(rule)) return false;
  seen.add(rule);
  const target = rule.__scope_link && resolveLink(rule.__scope_link, root, context);
  const next = target ? [target] : (rule.__one_of ?? []).map((choice) => ({ rule: choice, root }));
  return next.some((bound) => leadsTo(goal, bound, context, seen));
}
