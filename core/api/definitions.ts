// Console's definition format and its extensions. docs/definitions.md describes each key.

import type { Endpoint } from "./api.ts";
import type { Flavour } from "./engine.ts";
import { parameterName, parseTarget } from "./router.ts";

export type Scalar = string | number | boolean | null;
export type Json = Scalar | Json[] | { [key: string]: Json };
export type ScalarType = "string" | "number" | "boolean";

export const LIVE_KINDS = [
  "index",
  "indices",
  "field",
  "fields",
  "template",
  "index_template",
  "component_template",
  "data_stream",
] as const;
export type LiveKind = (typeof LIVE_KINDS)[number];

export type Availability = Partial<Record<Flavour, boolean>>;

/** What there is to say about a key, a parameter or a value. */
export interface Note {
  description?: string;
  documentation?: string;
  /** Since when, and what to use instead. */
  deprecated?: string;
  availability?: Availability;
  required?: boolean;
  /** Listed before the others, lowest first. */
  rank?: number;
  /** An object holds at most one of its exclusive keys. */
  exclusive?: boolean;
  /** Completion leaves the key out, because a cluster rejects it in most requests. */
  unlisted?: boolean;
  /** The key of which this one is another spelling. */
  alias_of?: string;
}

export interface ParameterNote extends Note {
  type?: ScalarType;
  /** The listed values are not the only ones. */
  open?: boolean;
}

/** The value of the key `tag` decides which of the cases an object follows. */
export interface Variants {
  tag: string;
  /** The case of an object without the tag. */
  default?: string;
  cases: Record<string, Rule>;
  /** The note on each case. */
  notes?: Record<string, Note>;
}

export interface Directives {
  __one_of?: Rule[];
  __any_of?: Rule[];
  /** Keys beside the link are laid over those of its target. */
  __scope_link?: string;
  __template?: Json;
  __condition?: { lines_regex: string };
  __type?: ScalarType;
  /** By key, or beside `__one_of` by value. */
  __notes?: Record<string, Note>;
  __variants?: Variants;
  /** Plugins or other versions add keys or tags, so only a near miss is a mistake. */
  __open?: boolean;
  /** From here down, `"a.b": 1` means `"a": { "b": 1 }`. */
  __dotted?: boolean;
  /** The key whose value may stand in place of the whole object. */
  __shortcut?: string;
}

/** Directives, and a rule for each key. Read the keys through `listKeys` and `findRule`. */
export type ObjectRule = Directives & { [key: string]: unknown };
export type Rule = Scalar | Rule[] | ObjectRule;

export interface Definition {
  methods: string[];
  /** Without a leading slash, such as `{index}/_search` or `kbn:api/status`. */
  patterns: string[];
  /** For a pattern that takes fewer than all of `methods`. */
  pattern_methods?: Record<string, string[]>;
  description?: string;
  documentation?: string;
  /** Takes the place of `documentation` when the definitions are built for serverless. */
  documentation_serverless?: string;
  deprecated?: string;
  priority?: number;
  availability?: Availability;
  /** `"__flag__"`, a default, or a list of values. */
  url_params?: Record<string, Scalar | Scalar[]>;
  url_param_notes?: Record<string, ParameterNote>;
  /** The values of a pattern's `{name}`, which may be live ones. */
  url_components?: Record<string, string[] | null>;
  /** `"json"` unless it says otherwise. */
  body?: "none" | "json" | "ndjson";
  read_only?: boolean;
  data_autocomplete_rules?: Rule;
  /** In NDJSON, the rule of the line that follows a line with this key. `*` stands for every line. */
  next_line_rules?: Record<string, Rule>;
}

export interface Definitions {
  globals: Record<string, Rule>;
  endpoints: Record<string, Definition>;
}

export interface DefinedEndpoint extends Endpoint {
  definition: Definition;
}

const DIRECTIVES: ReadonlySet<string> = new Set<keyof Directives>([
  "__one_of",
  "__any_of",
  "__scope_link",
  "__template",
  "__condition",
  "__type",
  "__notes",
  "__variants",
  "__open",
  "__dotted",
  "__shortcut",
]);

/** The endpoints as the router takes them, highest priority first. */
export function listEndpoints({ endpoints }: Definitions): DefinedEndpoint[] {
  return Object.entries(endpoints)
    .sort(([, one], [, other]) => (other.priority ?? 0) - (one.priority ?? 0))
    .map(([name, definition]) => {
      const { patterns, methods, pattern_methods, body = "json", read_only } = definition;
      const routes = patterns.map((pattern) => {
        const { path, isKibana } = parseTarget(pattern);
        return { pattern: `/${path}`, methods: own(pattern_methods, pattern) ?? methods, isKibana };
      });
      const readOnly = read_only || undefined;
      return { name, routes, body: body === "none" ? undefined : body, readOnly, definition };
    });
}

export function isObjectRule(rule: Rule): rule is ObjectRule {
  return typeof rule === "object" && rule !== null && !Array.isArray(rule);
}

export function listKeys(rule: ObjectRule): string[] {
  return Object.keys(rule).filter((key) => !DIRECTIVES.has(key));
}

export function findRule(rule: ObjectRule, key: string): Rule | undefined {
  return DIRECTIVES.has(key) ? undefined : (own(rule, key) as Rule | undefined);
}

/** Reads an own property, because a name that a user typed may be `constructor`. */
export function own<Value>(record: Record<string, Value> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

export function parseLiveKind(text: string): LiveKind | undefined {
  const name = parameterName(text);
  return LIVE_KINDS.find((kind) => kind === name);
}
