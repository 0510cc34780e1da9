import {
  type Definitions,
  findRule,
  isObjectRule,
  type Json,
  type LiveKind,
  listKeys,
  type Note,
  type ObjectRule,
  own,
  parseLiveKind,
  type Rule,
  type Scalar,
  type ScalarType,
} from "../api/definitions.ts";
import { parameterName } from "../api/router.ts";

/** A rule, and the endpoint's or global's rule that a link to `.` in it means. */
export interface Bound<Kind extends Rule = Rule> {
  rule: Kind;
  root: Rule;
}

export interface RuleContext {
  definitions: Definitions;
  /** The text of the request, which `__condition` searches. */
  lines: () => string;
}

/** One of the things that a value may be. */
export type Form =
  /** The rule allows any value, and may give a default. */
  | { kind: "anything"; fallback?: Json }
  | { kind: "type"; type: ScalarType }
  | { kind: "value"; value: Scalar; note: Note }
  | { kind: "live"; live: LiveKind }
  | { kind: "array"; items: Bound[] }
  /** If two layers have a key, the earlier one wins. */
  | { kind: "object"; layers: Bound<ObjectRule>[] };

/** The most links to follow in a row, in case they form a circle. */
const MAX_LINKS = 32;

/** Follows a rule's links and choices. The first form is the one to insert. */
export function listForms(bound: Bound, context: RuleContext, links = 0): Form[] {
  const { rule, root } = bound;
  if (Array.isArray(rule)) return [toArrayForm(rule, root)];
  if (!isObjectRule(rule)) return [toLiveForm(rule) ?? { kind: "anything", fallback: rule }];
  if (conditionHolds(rule, context) === false) return [{ kind: "anything", fallback: {} }];
  if (rule.__any_of) return [toArrayForm(rule.__any_of, root)];
  if (rule.__type) return [{ kind: "type", type: rule.__type }];

  const layer = { rule, root };
  const isLayer = listKeys(rule).length > 0 || rule.__variants !== undefined;
  const below = listInnerForms(layer, context, links);
  if (below.some(({ kind }) => kind === "object")) {
    return below.map((form) =>
      form.kind === "object" ? { ...form, layers: [layer, ...form.layers] } : form,
    );
  }
  if (isLayer) return [...below, { kind: "object", layers: [layer] }];
  return below.length > 0 ? below : [{ kind: "anything", fallback: {} }];
}

function listInnerForms({ rule, root }: Bound<ObjectRule>, context: RuleContext, links: number): Form[] {
  if (rule.__scope_link !== undefined) {
    const target = links < MAX_LINKS && resolveLink(rule.__scope_link, root, context, links + 1);
    return target ? listForms(target, context, links + 1) : [];
  }
  return listChoices(rule, context).flatMap((choice): Form[] => {
    if (typeof choice === "object" && choice !== null)
      return listForms({ rule: choice, root }, context, links);
    return [
      toLiveForm(choice) ?? { kind: "value", value: choice, note: own(rule.__notes, `${choice}`) ?? {} },
    ];
  });
}

/** Undefined for a rule without a condition. */
function conditionHolds(rule: Rule, { lines }: RuleContext): boolean | undefined {
  const condition = isObjectRule(rule) ? rule.__condition : undefined;
  return condition && new RegExp(condition.lines_regex, "m").test(lines());
}

/** The first choice whose condition holds, or else those that have none. */
function listChoices({ __one_of: choices = [] }: ObjectRule, context: RuleContext): Rule[] {
  const chosen = choices.find((choice) => conditionHolds(choice, context));
  return chosen ? [chosen] : choices.filter((choice) => conditionHolds(choice, context) === undefined);
}

/** Scalars listed in an array are its values, as in a choice. An empty string allows any value. */
function toArrayForm(items: Rule[], root: Rule): Form {
  const isOpen = items.length === 0 || items.includes("");
  return { kind: "array", items: [{ rule: { __one_of: isOpen ? [...items, {}] : items }, root }] };
}

function toLiveForm(value: Scalar): Form | undefined {
  if (typeof value !== "string" || parameterName(value) === undefined) return undefined;
  const live = parseLiveKind(value);
  return live ? { kind: "live", live } : { kind: "anything", fallback: "" };
}

/** What accepting a key with this rule inserts, if the rule, a link of it or its first choice says. */
export function findTemplate({ rule, root }: Bound, context: RuleContext, links = 0): Json | undefined {
  if (!isObjectRule(rule) || links >= MAX_LINKS) return undefined;
  if (rule.__template !== undefined) return rule.__template;
  const [choice] = listChoices(rule, context);
  if (choice !== undefined) return findTemplate({ rule: choice, root }, context, links + 1);
  const target = rule.__scope_link !== undefined && resolveLink(rule.__scope_link, root, context, links + 1);
  return target ? findTemplate(target, context, links + 1) : undefined;
}

/** What `endpoint`, `endpoint.path`, `.`, `.path` or `GLOBAL.name` refers to. */
export function resolveLink(link: string, root: Rule, context: RuleContext, links = 0): Bound | undefined {
  const [start, path] = findLinkStart(link.split("."), root, context.definitions);
  let target = start === undefined ? undefined : { rule: start, root: start };
  for (const key of path) {
    const forms: Form[] = target ? listForms(target, context, links) : [];
    target = findKeyRule(
      forms.flatMap((form) => (form.kind === "object" ? form.layers : [])),
      key,
    );
  }
  return target;
}

/** The rule of a key in the first layer that has it. */
export function findKeyRule(layers: Bound<ObjectRule>[], key: string): Bound | undefined {
  for (const layer of layers) {
    const rule = findRule(layer.rule, key);
    if (rule !== undefined) return { rule, root: layer.root };
  }
  return undefined;
}

function findLinkStart(parts: string[], root: Rule, definitions: Definitions): [Rule | undefined, string[]] {
  if (parts[0] === "") return [root, parts.filter((part) => part !== "")];
  if (parts[0] === "GLOBAL") return [own(definitions.globals, parts[1] ?? ""), parts.slice(2)];
  // Names of endpoints have dots too, so the longest name wins.
  for (let length = parts.length; length > 0; length--) {
    const endpoint = own(definitions.endpoints, parts.slice(0, length).join("."));
    if (endpoint) return [endpoint.data_autocomplete_rules, parts.slice(length)];
  }
  return [undefined, []];
}
