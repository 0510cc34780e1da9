import {
  type Definitions,
  isObjectRule,
  type Json,
  keysOf,
  type LiveKind,
  liveKindOf,
  type Note,
  type ObjectRule,
  own,
  type Rule,
  ruleFor,
  type Scalar,
  type ScalarType,
} from "./definitions.ts";
import { parameterName } from "./router.ts";

/** A rule, and the endpoint's or global's rule that a link to `.` in it means. */
export interface Bound<Kind extends Rule = Rule> {
  rule: Kind;
  root: Rule;
}

export interface Surroundings {
  definitions: Definitions;
  /** The text of the request, which `__condition` searches. */
  lines: () => string;
}

/** One of the things that a value may be. */
export type Form =
  /** Nothing is known but, perhaps, a default. */
  | { kind: "anything"; fallback?: Json }
  | { kind: "type"; type: ScalarType }
  | { kind: "value"; value: Scalar; note: Note }
  | { kind: "live"; live: LiveKind }
  | { kind: "array"; items: Bound[] }
  /** Of two layers that have a key, the earlier counts. */
  | { kind: "object"; layers: Bound<ObjectRule>[] };

/** Links that lead in a circle without passing a key stop here. */
const MAX_LINKS = 32;

/** Follows a rule's links and choices. The first form is the one to insert. */
export function formsOf(bound: Bound, surroundings: Surroundings, links = 0): Form[] {
  const { rule, root } = bound;
  if (Array.isArray(rule)) return [arrayOf(rule, root)];
  if (!isObjectRule(rule)) return [liveForm(rule) ?? { kind: "anything", fallback: rule }];
  if (conditionHolds(rule, surroundings) === false) return [{ kind: "anything", fallback: {} }];
  if (rule.__any_of) return [arrayOf(rule.__any_of, root)];
  if (rule.__type) return [{ kind: "type", type: rule.__type }];

  const layer = { rule, root };
  const isLayer = keysOf(rule).length > 0 || rule.__variants !== undefined;
  const below = formsBelow(layer, surroundings, links);
  if (below.some(({ kind }) => kind === "object")) {
    return below.map((form) =>
      form.kind === "object" ? { ...form, layers: [layer, ...form.layers] } : form,
    );
  }
  if (isLayer) return [...below, { kind: "object", layers: [layer] }];
  return below.length > 0 ? below : [{ kind: "anything", fallback: {} }];
}

function formsBelow({ rule, root }: Bound<ObjectRule>, surroundings: Surroundings, links: number): Form[] {
  if (rule.__scope_link !== undefined) {
    const target = links < MAX_LINKS && targetOf(rule.__scope_link, root, surroundings, links + 1);
    return target ? formsOf(target, surroundings, links + 1) : [];
  }
  return choicesOf(rule, surroundings).flatMap((choice): Form[] => {
    if (typeof choice === "object" && choice !== null)
      return formsOf({ rule: choice, root }, surroundings, links);
    return [liveForm(choice) ?? { kind: "value", value: choice, note: own(rule.__notes, `${choice}`) ?? {} }];
  });
}

/** Neither true nor false for a rule without a condition. */
function conditionHolds(rule: Rule, { lines }: Surroundings): boolean | undefined {
  const condition = isObjectRule(rule) ? rule.__condition : undefined;
  return condition && new RegExp(condition.lines_regex, "m").test(lines());
}

/** The first choice whose condition holds, or else those that have none. */
function choicesOf({ __one_of: choices = [] }: ObjectRule, surroundings: Surroundings): Rule[] {
  const chosen = choices.find((choice) => conditionHolds(choice, surroundings));
  return chosen ? [chosen] : choices.filter((choice) => conditionHolds(choice, surroundings) === undefined);
}

/** Scalars listed in an array are its values, as in a choice. An empty string only holds a place. */
function arrayOf(items: Rule[], root: Rule): Form {
  const isOpen = items.length === 0 || items.includes("");
  return { kind: "array", items: [{ rule: { __one_of: isOpen ? [...items, {}] : items }, root }] };
}

function liveForm(value: Scalar): Form | undefined {
  if (typeof value !== "string" || parameterName(value) === undefined) return undefined;
  const live = liveKindOf(value);
  return live ? { kind: "live", live } : { kind: "anything", fallback: "" };
}

/** What accepting a key with this rule inserts, if the rule, a link of it or its first choice says. */
export function templateOf({ rule, root }: Bound, surroundings: Surroundings, links = 0): Json | undefined {
  if (!isObjectRule(rule) || links >= MAX_LINKS) return undefined;
  if (rule.__template !== undefined) return rule.__template;
  const [choice] = choicesOf(rule, surroundings);
  if (choice !== undefined) return templateOf({ rule: choice, root }, surroundings, links + 1);
  const target =
    rule.__scope_link !== undefined && targetOf(rule.__scope_link, root, surroundings, links + 1);
  return target ? templateOf(target, surroundings, links + 1) : undefined;
}

/** What `endpoint`, `endpoint.path`, `.`, `.path` or `GLOBAL.name` refers to. */
export function targetOf(link: string, root: Rule, surroundings: Surroundings, links = 0): Bound | undefined {
  const [start, path] = startOf(link.split("."), root, surroundings.definitions);
  let target = start === undefined ? undefined : { rule: start, root: start };
  for (const key of path) {
    const forms: Form[] = target ? formsOf(target, surroundings, links) : [];
    target = boundFor(
      forms.flatMap((form) => (form.kind === "object" ? form.layers : [])),
      key,
    );
  }
  return target;
}

/** The rule of a key in the first layer that has it. */
export function boundFor(layers: Bound<ObjectRule>[], key: string): Bound | undefined {
  for (const layer of layers) {
    const rule = ruleFor(layer.rule, key);
    if (rule !== undefined) return { rule, root: layer.root };
  }
  return undefined;
}

function startOf(parts: string[], root: Rule, definitions: Definitions): [Rule | undefined, string[]] {
  if (parts[0] === "") return [root, parts.filter((part) => part !== "")];
  if (parts[0] === "GLOBAL") return [own(definitions.globals, parts[1] ?? ""), parts.slice(2)];
  // Names of endpoints have dots too, so the longest one counts.
  for (let length = parts.length; length > 0; length--) {
    const endpoint = own(definitions.endpoints, parts.slice(0, length).join("."));
    if (endpoint) return [endpoint.data_autocomplete_rules, parts.slice(length)];
  }
  return [undefined, []];
}
