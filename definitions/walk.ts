import { isObjectRule, keysOf, type ObjectRule, type Rule, ruleFor } from "../core/api/definitions.ts";

/** The keys and positions that lead to a place in a file. */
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

  const members = keysOf(rule).map((key) => [key, change(ruleFor(rule, key) ?? null, [key])]);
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
