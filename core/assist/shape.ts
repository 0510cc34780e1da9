import {
  type Json,
  listKeys,
  type Note,
  type ObjectRule,
  own,
  type Rule,
  type Variants,
} from "../api/definitions.ts";
import { parameterName } from "../api/router.ts";
import { type Bound, type Form, findKeyRule, findTemplate, listForms, type RuleContext } from "./forms.ts";

type Layers = Bound<ObjectRule>[];

/** Reads a key of the object as written: its scalar's text, `null` for any other value, `undefined` if absent. */
export type TagReader = (key: string) => string | null | undefined;

export interface Member {
  /** A key, `*`, or a live value such as `{field}`. */
  name: string;
  note: Note;
  shape: Shape;
}

/** What may stand at one position in a body. Completion, hover and lint all walk a body with it. */
export class Shape {
  readonly #rules: Bound[];
  readonly #context: RuleContext;
  readonly #isDotted: boolean;
  #forms: Form[] | undefined;

  constructor(rules: Bound[], context: RuleContext, isDotted = false) {
    this.#rules = rules;
    this.#context = context;
    this.#isDotted = isDotted;
  }

  static of(rule: Rule, context: RuleContext): Shape {
    return new Shape([{ rule, root: rule }], context);
  }

  /** Every alternative, those of an object's shortcut last. */
  get forms(): Form[] {
    if (this.#forms) return this.#forms;
    const expand = (bound: Bound): Form[] => listForms(bound, this.#context);
    const forms = this.#rules.flatMap(expand);
    const shortcuts = forms.flatMap((form) => (form.kind === "object" && findShortcut(form.layers)) || []);
    this.#forms = [...forms, ...shortcuts.flatMap(expand).filter(({ kind }) => kind !== "object")];
    return this.#forms;
  }

  get template(): Json | undefined {
    return this.#rules
      .map((bound) => findTemplate(bound, this.#context))
      .find((found) => found !== undefined);
  }

  /** The shape of an element, if this may be an array. */
  get items(): Shape | undefined {
    const items = this.forms.flatMap((form) => (form.kind === "array" ? form.items : []));
    return items.length > 0 ? new Shape(items, this.#context) : undefined;
  }

  /** The keys, if this may be an object, narrowed by the tags that the object has. */
  object(readTag: TagReader = () => undefined): ObjectShape | undefined {
    const alternatives = this.forms.flatMap((form) =>
      form.kind === "object" ? narrowVariants(form.layers, readTag, this.#context) : [],
    );
    if (alternatives.length === 0) return undefined;
    return new ObjectShape(alternatives, this.#context, this.#isDotted);
  }
}

/** The keys of an object: the union of its alternatives. */
export class ObjectShape {
  readonly #alternatives: Layers[];
  readonly #context: RuleContext;
  /** It may have keys that are not listed, so only a near miss is a mistake. */
  readonly isOpen: boolean;
  readonly isDotted: boolean;

  constructor(alternatives: Layers[], context: RuleContext, isDotted: boolean) {
    const layers = alternatives.flat();
    this.#alternatives = alternatives;
    this.#context = context;
    this.isOpen = layers.some(({ rule }) => rule.__open);
    this.isDotted = isDotted || layers.some(({ rule }) => rule.__dotted);
  }

  /** The keys as the rules name them, `*` and live values included. */
  get names(): string[] {
    return [...new Set(this.#alternatives.flat().flatMap(({ rule }) => listKeys(rule)))];
  }

  /** The member that the rules name exactly so. It is required or deprecated only if all alternatives agree. */
  named(name: string): Member | undefined {
    const having = this.#alternatives.filter((layers) => findKeyRule(layers, name));
    if (having.length === 0) return undefined;
    const notes = having.map((layers) => mergeNotes(layers, name));
    const note: Note = Object.assign({}, ...notes.toReversed());
    note.required &&= having.length === this.#alternatives.length && notes.every(({ required }) => required);
    if (notes.some(({ deprecated }) => deprecated === undefined)) note.deprecated = undefined;
    const rules = new Map(
      having.flatMap((layers) => findKeyRule(layers, name) ?? []).map((bound) => [bound.rule, bound]),
    );
    return { name, note, shape: new Shape([...rules.values()], this.#context, this.isDotted) };
  }

  /** The member that a key in a body stands for: a named one, a dotted path to one, or a wildcard. */
  member(key: string): Member | undefined {
    return this.named(key) ?? (this.isDotted ? this.#dotted(key) : undefined) ?? this.wildcard;
  }

  /** The member for keys of the user's own choosing. */
  get wildcard(): Member | undefined {
    const name = this.names.find(isWildcard);
    return name === undefined ? undefined : this.named(name);
  }

  #dotted(key: string): Member | undefined {
    for (let dot = key.indexOf("."); dot > 0; dot = key.indexOf(".", dot + 1)) {
      const parent = this.named(key.slice(0, dot)) ?? (dot === key.indexOf(".") ? this.wildcard : undefined);
      const member = parent?.shape.object()?.member(key.slice(dot + 1));
      if (member) return member;
    }
    return undefined;
  }
}

export function isWildcard(name: string): boolean {
  return name === "*" || parameterName(name) !== undefined;
}

function mergeNotes(layers: Layers, name: string): Note {
  return Object.assign({}, ...layers.map(({ rule }) => own(rule.__notes, name)).toReversed());
}

function findShortcut(layers: Layers): Bound | undefined {
  const key = layers.find(({ rule }) => rule.__shortcut)?.rule.__shortcut;
  return key === undefined ? undefined : findKeyRule(layers, key);
}

/** The names of the cases. Ranked ones lead, since the first is the one to insert. */
function buildTagRule({ cases, notes }: Variants, isOpen: boolean | undefined): ObjectRule {
  const readRank = (name: string): number => own(notes, name)?.rank ?? Number.MAX_SAFE_INTEGER;
  const names = Object.keys(cases).sort((one, other) => readRank(one) - readRank(other));
  return { __one_of: isOpen ? [...names, { __type: "string" }] : names, __notes: notes };
}

/** One alternative for each case that the object may still follow. An unknown tag admits any key. */
function narrowVariants(layers: Layers, readTag: TagReader, context: RuleContext): Layers[] {
  const holder = layers.find(({ rule }) => rule.__variants);
  if (!holder?.rule.__variants) return [layers];
  const { __variants: variants, __open: isOpen, ...rest } = holder.rule;
  const { tag, cases } = variants;
  const { root } = holder;

  const written = readTag(tag);
  const name = written === undefined ? variants.default : written;
  const chosen = typeof name === "string" ? own(cases, name) : undefined;
  const tagRule = buildTagRule(variants, isOpen);
  const top: ObjectRule = { [tag]: tagRule, __notes: { [tag]: { rank: 0, required: !variants.default } } };
  if (written !== undefined && chosen === undefined) top["*"] = {};
  const shared = layers.map((layer) => (layer === holder ? { rule: rest, root } : layer));

  return (chosen === undefined ? Object.values(cases) : [chosen]).flatMap((rule) =>
    listForms({ rule, root }, context)
      .flatMap((form) => (form.kind === "object" ? narrowVariants(form.layers, readTag, context) : [[]]))
      .map((below) => [{ rule: top, root }, ...shared, ...below]),
  );
}
