import {
  type Availability,
  isObjectRule,
  type Note,
  type ObjectRule,
  parseLiveKind,
  type Rule,
} from "../../../core/api/definitions.ts";
import {
  type Alias,
  type Documented,
  type Enum,
  formatTypeName,
  type Instance,
  type Interface,
  type Property,
  type Specification,
  type SpecifiedType,
  type TypeName,
  type Value,
} from "./specification.ts";

/** The rules that stand for a generic type's parameters. */
type Arguments = ReadonlyMap<string, Rule>;

const KNOWN_TYPES: Readonly<Record<string, Rule>> = {
  "_builtins.string": { __type: "string" },
  "_builtins.binary": { __type: "string" },
  "_builtins.number": { __type: "number" },
  "_builtins.boolean": { __type: "boolean" },
  "_builtins.null": { __one_of: [null] },
  "_types.Field": "{field}",
  "_types.IndexName": "{index}",
  "_types.IndexAlias": "{index}",
  "_types.DataStreamName": "{data_stream}",
  // The specification lists the two numbers that need no unit, which are no help as suggestions.
  "_types.Duration": { __type: "string" },
};

/** Inference services gain settings faster than the specification lists them. */
const OPEN_TYPES = /^inference\..*(Service|Task)Settings$/;

/** Turns the specification's types into rules. Objects and enums become globals, since many lie on cycles. */
export class RuleWriter {
  readonly globals: Record<string, Rule> = {};
  readonly #specification: Specification;

  constructor(specification: Specification) {
    this.#specification = specification;
  }

  value(value: Value, given: Arguments = new Map()): Rule {
    switch (value.kind) {
      case "instance_of":
        return this.#instance(value, given);
      case "array_of":
        return [this.value(value.value, given)];
      case "union_of":
        return buildChoice(value.items.map((item) => this.value(item, given)));
      case "dictionary_of":
        return this.#dictionary(value.key, value.value, given, value.singleKey);
      case "literal_value":
        return { __one_of: [value.value] };
      case "user_defined_value":
        return {};
    }
  }

  object(
    properties: Property[],
    parent?: Instance,
    given: Arguments = new Map(),
    isContainer = false,
  ): ObjectRule {
    const rule: ObjectRule = {};
    const notes: Record<string, Note> = {};
    for (const property of properties) {
      const { name, aliases = [], required, containerProperty } = property;
      const note = { ...this.note(property), exclusive: (isContainer && !containerProperty) || undefined };
      for (const key of [name, ...aliases]) {
        rule[key] = withDefault(this.value(property.type, given), property);
        notes[key] =
          key === name ? { ...note, required: required || undefined } : { ...note, alias_of: name };
      }
    }
    const inherited = parent && this.#hasKeys(parent.type) ? this.#instance(parent, given) : {};
    return { ...(isObjectRule(inherited) && inherited), ...rule, __notes: notes };
  }

  note(property: Property): Note {
    const { type } = property;
    const named = type.kind === "dictionary_of" ? type.value : type;
    const described = named.kind === "instance_of" ? this.#specification.findType(named.type) : undefined;
    return buildNote(property, described);
  }

  #instance({ type: name, generics = [] }: Instance, given: Arguments): Rule {
    const known = KNOWN_TYPES[formatTypeName(name)] ?? given.get(formatTypeName(name));
    if (known !== undefined) return known;
    const type = this.#specification.findType(name);
    if (!type) return {};

    const rules = generics.map((generic) => this.value(generic, given));
    const passed = new Map(
      type.generics?.map((parameter, index) => [formatTypeName(parameter), rules[index] ?? {}]),
    );
    const isPlainAlias = type.kind === "type_alias" && !type.variants;
    // Each use of a generic type differs, and none is on a cycle by itself.
    if (generics.length > 0) return this.#define(type, passed);
    if (isPlainAlias && type.type.kind === "instance_of") return this.#define(type, passed);

    const global = formatGlobalName(name);
    if (!Object.hasOwn(this.globals, global)) {
      this.globals[global] = {};
      this.globals[global] = this.#define(type, passed);
    }
    return { __scope_link: `GLOBAL.${global}` };
  }

  #define(type: SpecifiedType, given: Arguments): Rule {
    if (type.kind === "enum") return buildEnumRule(type);
    if (type.kind === "interface") return this.#interface(type, given);
    return type.kind === "type_alias" ? this.#alias(type, given) : {};
  }

  #interface(type: Interface, given: Arguments): Rule {
    const rule = this.object(type.properties, type.inherits, given, type.variants !== undefined);
    for (const { type: behavior, generics: [key, value] = [] } of type.behaviors ?? []) {
      if (!behavior.name.startsWith("AdditionalPropert") || !key || !value) continue;
      const { __notes, ...wildcard } = this.#dictionary(key, value, given, behavior.name.endsWith("y"));
      Object.assign(rule, wildcard, { __notes: { ...rule.__notes, ...__notes } });
    }
    const isOpen = type.variants?.nonExhaustive || OPEN_TYPES.test(formatTypeName(type.name));
    return { ...rule, __open: isOpen || undefined, __shortcut: type.shortcutProperty };
  }

  #alias({ type, variants }: Alias, given: Arguments): Rule {
    if (!variants?.tag) return this.value(type, given);
    const { tag, defaultTag, nonExhaustive } = variants;
    const cases = this.#listCases(type).flatMap((instance) =>
      this.#listTags(instance.type, tag).map((name) => [name, this.#instance(instance, given)]),
    );
    return {
      __variants: { tag, default: defaultTag, cases: Object.fromEntries(cases) },
      __open: nonExhaustive,
    };
  }

  #listCases(value: Value): Instance[] {
    if (value.kind === "union_of") return value.items.flatMap((item) => this.#listCases(item));
    if (value.kind !== "instance_of") return [];
    const type = this.#specification.findType(value.type);
    return type?.kind === "type_alias" ? this.#listCases(type.type) : [value];
  }

  #listTags(name: TypeName, tag: string): string[] {
    const type = this.#specification.findType(name);
    if (type?.kind === "enum") return type.members.map((member) => member.name);
    if (type?.kind !== "interface") return [];
    const value = type.properties.find((property) => property.name === tag)?.type;
    if (!value) return type.inherits ? this.#listTags(type.inherits.type, tag) : [];
    if (value.kind === "instance_of") return this.#listTags(value.type, tag);
    return value.kind === "literal_value" ? [`${value.value}`] : [];
  }

  #dictionary(key: Value, value: Value, given: Arguments, isSingle: boolean): ObjectRule {
    const keyType = key.kind === "instance_of" ? this.#specification.findType(key.type) : undefined;
    const rule = this.value(value, given);
    if (keyType?.kind === "enum") {
      return {
        ...Object.fromEntries(keyType.members.map(({ name }) => [name, rule])),
        __open: keyType.isOpen,
      };
    }
    const keyRule = this.value(key, given);
    const name = typeof keyRule === "string" && parseLiveKind(keyRule) ? keyRule : "*";
    return { [name]: rule, __notes: isSingle ? { [name]: { exclusive: true, required: true } } : undefined };
  }

  #hasKeys(name: TypeName): boolean {
    const type = this.#specification.findType(name);
    if (type?.kind !== "interface") return false;
    const hasWildcard = type.behaviors?.some((behavior) => behavior.type.name.startsWith("Additional"));
    return (
      type.properties.length > 0 || hasWildcard || (type.inherits ? this.#hasKeys(type.inherits.type) : false)
    );
  }
}

/** Such as `query_dsl:MatchQuery`. A link separates its steps by dots, so the name has none. */
function formatGlobalName({ namespace, name }: TypeName): string {
  const parts = namespace.split(".").filter((part) => part !== "_types" && part !== "_global");
  return [...(parts.length > 0 ? parts : ["common"]), name].join(":");
}

function buildEnumRule({ members, isOpen }: Enum): Rule {
  const notes = members.flatMap((member) => [
    [member.name, buildNote(member)] as const,
    ...(member.aliases ?? []).map(
      (alias) => [alias, { ...buildNote(member), alias_of: member.name }] as const,
    ),
  ]);
  const values: Rule[] = notes.map(([name]) =>
    name === "true" || name === "false" ? name === "true" : name,
  );
  return {
    __one_of: isOpen ? [...values, { __type: "string" }] : values,
    __notes: Object.fromEntries(notes),
  };
}

function buildChoice(rules: Rule[]): Rule {
  const distinct = [...new Map(rules.map((rule) => [JSON.stringify(rule), rule])).values()];
  return distinct.length === 1 ? (distinct[0] ?? {}) : { __one_of: distinct };
}

function withDefault(rule: Rule, property: Property): Rule {
  const fallback = readDefault(property);
  return fallback !== undefined && isObjectRule(rule) ? { ...rule, __template: fallback } : rule;
}

/** The specification puts some defaults in quotes of their own. */
export function readDefault({ serverDefault }: Property): Property["serverDefault"] {
  return typeof serverDefault === "string" ? serverDefault.replace(/^(['"`])(.*)\1$/, "$2") : serverDefault;
}

/** Sentences are added to the first while the whole stays this short. */
const DESCRIPTION_CHARACTERS = 200;

/** The note on a key, parameter, value or endpoint. What it lacks may come from its type. */
export function buildNote(subject: Documented, type: Documented = {}): Note {
  const { deprecation } = subject;
  const availability = readAvailability(subject);
  return {
    description: summarise(subject.description ?? type.description),
    documentation: [subject.docUrl, subject.extDocUrl, type.extDocUrl, type.docUrl].find(isManualPage),
    deprecated:
      deprecation &&
      `Deprecated since ${deprecation.version}. ${summarise(deprecation.description) ?? ""}`.trim(),
    availability: availability.stack && availability.serverless ? undefined : availability,
  };
}

export function readAvailability({ availability }: Documented): Required<Availability> {
  if (!availability) return { stack: true, serverless: true };
  const { stack, serverless } = availability;
  return {
    stack: stack !== undefined,
    serverless: serverless !== undefined && serverless.visibility !== "private",
  };
}

/** The specification also has empty and unfinished links, and links to source code. */
function isManualPage(url: string | undefined): boolean {
  return /^https:\/\/www\.elastic\.co\/[^#]*(#[^A-Z]*)?$/.test(url ?? "");
}

function summarise(description: string | undefined): string | undefined {
  const prose = description
    ?.split(/\n\s*(?:[*-] |```)/)[0]
    ?.replace(/\s+/g, " ")
    .trim();
  if (!prose) return undefined;
  const [first = "", ...rest] = prose.split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc)\.) (?=[A-Z`])/);
  let summary = first;
  for (const sentence of rest) {
    if (summary.length + sentence.length > DESCRIPTION_CHARACTERS || sentence.endsWith(":")) break;
    summary += ` ${sentence}`;
  }
  return summary;
}
