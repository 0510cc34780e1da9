import {
  type Definition,
  type Definitions,
  isObjectRule,
  keysOf,
  LIVE_KINDS,
  liveKindOf,
  type ObjectRule,
  own,
  type Rule,
} from "../core/api/definitions.ts";
import { type Bound, type Surroundings, targetOf } from "../core/api/forms.ts";
import { parameterName } from "../core/api/router.ts";
import { errorIn, type Finding } from "./finding.ts";
import { KIND_DIRECTIVES } from "./merge.ts";
import { DIRECTIVE_NAMES } from "./schema.ts";
import { didYouMean } from "./suggestion.ts";
import { type KeyPath, mapInnerRules } from "./walk.ts";

/** `_type` and `_template` may be a body's keys, but these can only be slips. */
const MEANT_AS_DIRECTIVE = /^(__|_(one_of|any_of|scope_link)$)/;

/** What is wrong with the merged definitions. Paths are those of a file: they start with a name or `GLOBAL`. */
export function checkConsistency(definitions: Definitions): Finding[] {
  const surroundings = { definitions, lines: (): string => "" };
  const checkRoot = (root: Rule | undefined, path: KeyPath): Finding[] =>
    root === undefined ? [] : checkRule({ rule: root, root }, path, surroundings);
  const inEndpoints = Object.entries(definitions.endpoints).flatMap(([name, definition]) => [
    ...checkRoutes(name, definition, definitions),
    ...checkRoot(definition.data_autocomplete_rules, [name, "data_autocomplete_rules"]),
    ...Object.entries(definition.next_line_rules ?? {}).flatMap(([key, rule]) =>
      checkRoot(rule, [name, "next_line_rules", key]),
    ),
  ]);
  const inGlobals = Object.entries(definitions.globals).flatMap(([name, rule]) =>
    name.includes(".")
      ? errorIn(["GLOBAL", name], "A global's name has no dot, since a link separates its steps by dots.")
      : checkRoot(rule, ["GLOBAL", name]),
  );
  return [...inEndpoints, ...inGlobals];
}

function checkRoutes(name: string, definition: Partial<Definition>, { endpoints }: Definitions): Finding[] {
  const { methods = [], patterns = [], pattern_methods = {} } = definition;
  if (methods.length === 0 && patterns.length === 0) {
    const others = Object.keys(endpoints).filter((other) => other !== name);
    const hint = didYouMean(name, [...others, "GLOBAL"]);
    return [errorIn([name], `A new endpoint needs "methods" and "patterns".${hint}`)];
  }
  if (methods.length === 0) return [errorIn([name], 'An endpoint needs at least one of "methods".')];
  if (patterns.length === 0) return [errorIn([name], 'An endpoint needs at least one of "patterns".')];
  return Object.keys(pattern_methods)
    .filter((pattern) => !patterns.includes(pattern))
    .map((pattern) => errorIn([name, "pattern_methods", pattern], 'This is not one of "patterns".'));
}

function checkRule({ rule, root }: Bound, path: KeyPath, surroundings: Surroundings): Finding[] {
  if (typeof rule === "string") return checkLiveValue(rule, path);
  const findings = isObjectRule(rule)
    ? [
        ...checkKeys(rule, path),
        ...checkDirectives(rule, path),
        ...checkLink({ rule, root }, path, surroundings),
      ]
    : [];
  mapInnerRules(rule, (inner, steps) => {
    findings.push(...checkRule({ rule: inner, root }, [...path, ...steps], surroundings));
    return inner;
  });
  return findings;
}

function checkLiveValue(text: string, path: KeyPath): Finding[] {
  if (parameterName(text) === undefined || liveKindOf(text)) return [];
  const hint = didYouMean(
    text,
    LIVE_KINDS.map((kind) => `{${kind}}`),
  );
  return [
    { severity: "warning", path, message: `${text} is not a live value, so it suggests nothing.${hint}` },
  ];
}

function checkKeys(rule: ObjectRule, path: KeyPath): Finding[] {
  return keysOf(rule).flatMap((key) => {
    const place = [...path, key];
    if (key === "__raw") return errorIn(place, '"__raw" belongs in a "__template".');
    if (!MEANT_AS_DIRECTIVE.test(key)) return checkLiveValue(key, place);
    return errorIn(place, `Unknown directive.${didYouMean(key, DIRECTIVE_NAMES)}`);
  });
}

function checkDirectives(rule: ObjectRule, path: KeyPath): Finding[] {
  const { __condition: condition, __variants: variants } = rule;
  const [kind, secondKind] = KIND_DIRECTIVES.filter((name) => rule[name] !== undefined);
  const fault = (directive: string, message: string): Finding[] => [errorIn([...path, directive], message)];
  if (secondKind) return fault(secondKind, `This cannot stand beside "${kind}". List both in a "__one_of".`);
  if (condition && typeof condition.lines_regex !== "string")
    return fault("__condition", 'It needs "lines_regex".');
  if (!variants) return [];
  if (!variants.tag || !variants.cases) return fault("__variants", 'It needs "tag" and "cases".');
  if (variants.default && own(variants.cases, variants.default) === undefined) {
    return fault("__variants", `The default "${variants.default}" is not one of the cases.`);
  }
  return [];
}

function checkLink({ rule, root }: Bound<ObjectRule>, path: KeyPath, surroundings: Surroundings): Finding[] {
  const link = rule.__scope_link;
  if (link === undefined) return [];
  const place = [...path, "__scope_link"];
  const target = link === "" ? undefined : targetOf(link, root, surroundings);
  if (!target) {
    const { globals, endpoints } = surroundings.definitions;
    const names = [...Object.keys(endpoints), ...Object.keys(globals).map((name) => `GLOBAL.${name}`)];
    return [errorIn(place, `"${link}" leads to no rule.${didYouMean(link, names)}`)];
  }
  const isCircle = leadsTo(rule, target, surroundings, new Set());
  return isCircle ? [errorIn(place, `"${link}" leads back here without passing a key.`)] : [];
}

function leadsTo(goal: Rule, { rule, root }: Bound, surroundings: Surroundings, seen: Set<Rule>): boolean {
  if (rule === goal) return true;
  if (!isObjectRule(rule) || seen.has(rule)) return false;
  seen.add(rule);
  const target = rule.__scope_link && targetOf(rule.__scope_link, root, surroundings);
  const next = target ? [target] : (rule.__one_of ?? []).map((choice) => ({ rule: choice, root }));
  return next.some((bound) => leadsTo(goal, bound, surroundings, seen));
}
