import * as v from "valibot";
import type {
  Availability,
  Definition,
  Directives,
  Note,
  ParameterNote,
  Variants,
} from "../../core/api/definitions.ts";
import { parameterName, parseTarget } from "../../core/api/router.ts";
import { methods } from "../../core/language/grammar/lexicon.ts";
import { type Diagnostic, didYouMean, errorAt } from "./file.ts";
import { isRecord, normalisePattern } from "./merge.ts";

// A file may give any part of a definition, and null to remove one. Required keys are checked after merging.

type Schema = v.GenericSchema;
type Entries<Described> = Record<keyof Described, Schema>;

function expected(what: string): (issue: v.BaseIssue<unknown>) => string {
  return ({ input }) => {
    const container = Array.isArray(input) ? "an array" : "an object";
    const found = typeof input === "object" && input !== null ? container : JSON.stringify(input);
    return `Expected ${what}, found ${found}.`;
  };
}

function listOf(item: Schema): Schema {
  return v.array(item, expected("an array"));
}

/** Valibot's own objects admit arrays. */
function objectOf(schema: Schema): Schema {
  return v.lazy((input) => (isRecord(input) ? schema : v.never(expected("an object"))));
}

function recordOf(value: Schema): Schema {
  return objectOf(v.record(v.string(), v.nullable(value)));
}

function removable(entries: Record<string, Schema>): v.ObjectEntries {
  return Object.fromEntries(Object.entries(entries).map(([key, value]) => [key, v.nullish(value)]));
}

function strictObject(entries: Record<string, Schema>): Schema {
  const keys = Object.keys(entries);
  const unknown = (key: string): string =>
    `Unknown key.${didYouMean(key, keys) || ` The keys here are ${keys.join(", ")}.`}`;
  const key = v.picklist(keys, ({ input }) => unknown(`${input}`));
  const names: Schema = v.record(key, v.unknown());
  const values: Schema = v.looseObject(removable(entries));
  return objectOf(v.lazy((input) => (v.is(names, input) ? values : names)));
}

function oneOf(values: readonly string[]): Schema {
  return v.picklist(values, expected(`one of ${values.join(", ")}`));
}

/** A string that is valid unless `findError` returns a message. */
function checkedText(findError: (value: string) => string | undefined): Schema {
  return v.pipe(
    v.string(expected("a string")),
    v.rawCheck(({ dataset, addIssue }) => {
      const message = dataset.typed && findError(dataset.value);
      if (message) addIssue({ message });
    }),
  );
}

function findPatternError(pattern: string): string | undefined {
  if (/[\s?#]|:\/\//.test(pattern)) return "A pattern is a path alone: no method, host, query or space.";
  const { path } = parseTarget(normalisePattern(pattern));
  const segments = path === "" ? [] : path.split("/");
  if (segments.includes("")) return "A pattern has no empty segment.";
  const broken = segments.find((segment) => /[{}]/.test(segment) && parameterName(segment) === undefined);
  return broken && `"${broken}" is not a parameter. A parameter is a whole segment, such as {name}.`;
}

function findRegexError(source: string): string | undefined {
  try {
    new RegExp(source, "m");
    return undefined;
  } catch (error) {
    return `${error}.`.replace("SyntaxError: ", "");
  }
}

const text = v.string(expected("a string"));
const number = v.number(expected("a number"));
const flag = v.boolean(expected("true or false"));
const scalar = v.union([text, number, flag], expected("a string, a number, true or false"));
const scalarType = oneOf(["string", "number", "boolean"]);
const methodList = listOf(oneOf(methods));
const link = checkedText((url) => (/^(https?:\/\/\S+)?$/.test(url) ? undefined : "Expected an http(s) URL."));
const availability = strictObject({ stack: flag, serverless: flag } satisfies Entries<Availability>);

const note: Entries<Note> = {
  description: text,
  documentation: link,
  deprecated: text,
  availability,
  required: flag,
  rank: number,
  exclusive: flag,
  unlisted: flag,
  alias_of: text,
};
const parameterNote: Entries<ParameterNote> = { ...note, type: scalarType, open: flag };

const rawText = v.union(
  [v.strictObject({ __raw: v.literal(true), value: text }), v.strictObject({ __raw: text })],
  'Raw text is written { "__raw": true, "value": "text" }.',
);

const template: Schema = v.lazy((input) => {
  if (Array.isArray(input)) return listOf(template);
  if (!isRecord(input)) return v.unknown();
  return "__raw" in input ? rawText : recordOf(template);
});

const rule: Schema = v.lazy((input) => {
  if (Array.isArray(input)) return listOf(rule);
  return isRecord(input) ? objectRule : v.unknown();
});

const directives: Entries<Directives> = {
  __one_of: listOf(rule),
  __any_of: listOf(rule),
  __scope_link: text,
  __template: template,
  __condition: strictObject({ lines_regex: checkedText(findRegexError) }),
  __type: scalarType,
  __notes: recordOf(strictObject(note)),
  __variants: strictObject({
    tag: text,
    default: text,
    cases: recordOf(rule),
    notes: recordOf(strictObject(note)),
  } satisfies Entries<Variants>),
  __open: flag,
  __dotted: flag,
  __shortcut: text,
};
export const DIRECTIVE_NAMES: readonly string[] = Object.keys(directives);

const objectRule: Schema = v.objectWithRest(removable(directives), rule);

const definition: Entries<Definition> = {
  methods: methodList,
  patterns: listOf(checkedText(findPatternError)),
  pattern_methods: recordOf(methodList),
  description: text,
  documentation: link,
  documentation_serverless: link,
  deprecated: text,
  priority: number,
  availability,
  url_params: recordOf(v.lazy((input) => (Array.isArray(input) ? listOf(scalar) : scalar))),
  url_param_notes: recordOf(strictObject(parameterNote)),
  url_components: recordOf(listOf(text)),
  body: oneOf(["none", "json", "ndjson"]),
  read_only: flag,
  data_autocomplete_rules: v.lazy((input) => (typeof input === "object" ? rule : objectOf(rule))),
  next_line_rules: recordOf(rule),
};

const file = objectOf(
  v.objectWithRest({ GLOBAL: v.optional(recordOf(rule)) }, v.nullable(strictObject(definition))),
);

/** The unknown keys and the values of the wrong type in a file's content. */
export function checkTypes(content: unknown): Diagnostic[] {
  return (v.safeParse(file, content).issues ?? []).map(({ path = [], message }) => {
    const keys = path.map(({ key }) => (typeof key === "number" ? key : `${key}`));
    return errorAt(keys, message);
  });
}
