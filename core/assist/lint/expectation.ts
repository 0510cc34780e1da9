import type { Note, ScalarType } from "../../api/definitions.ts";
import type { Form } from "../forms.ts";
import { isWildcard, type Member, type ObjectShape, type Shape, type TagReader } from "../shape.ts";

/** A shape as a cluster reads it, where one value may stand for an array. It caches its results. */
export class Expectation {
  readonly #shape: Shape;
  readonly #forms: Form[];
  readonly #items: Shape | undefined;
  #element: Expectation | undefined;
  #untagged: Keys | undefined;
  /** The definitions say nothing about the value, so any value passes. */
  readonly isFree: boolean;

  constructor(shape: Shape) {
    this.#shape = shape;
    this.#items = shape.items;
    this.#forms = [...shape.forms, ...(this.#items?.forms ?? [])];
    this.isFree = this.#forms.length === 0 || this.#forms.some(({ kind }) => kind === "anything");
  }

  /** What an element may be, if this may be an array. */
  get element(): Expectation | undefined {
    this.#element ??= this.#items && new Expectation(this.#items);
    return this.#element;
  }

  /** The listed values. */
  get values(): { name: string; note: Note }[] {
    return this.#forms.flatMap((form) =>
      form.kind === "value" && form.value !== null ? { name: `${form.value}`, note: form.note } : [],
    );
  }

  has(kind: Form["kind"]): boolean {
    return this.#forms.some((form) => form.kind === kind);
  }

  takes(type: ScalarType): boolean {
    return this.#forms.some((form) => form.kind === "type" && form.type === type);
  }

  /** The keys, if this may be an object. */
  keys(readTag: TagReader): Keys | undefined {
    if (this.#untagged) return this.#untagged;
    const tags = new Set<string>();
    const reader: TagReader = (tag) => {
      tags.add(tag);
      return readTag(tag);
    };
    const objects = [this.#shape, this.#items].flatMap((shape) => shape?.object(reader) ?? []);
    if (objects.length === 0) return undefined;
    const keys = new Keys(objects, tags);
    if (tags.size === 0) this.#untagged = keys;
    return keys;
  }

  /** The allowed types for a message, such as `["a number", "an array"]`. */
  get wording(): string[] {
    const words = this.#forms.flatMap((form) => {
      if (form.kind === "object" || form.kind === "array") return `an ${form.kind}`;
      if (form.kind === "value") return form.value === null ? [] : `a ${typeof form.value}`;
      return form.kind === "type" ? `a ${form.type}` : "a string";
    });
    return [...new Set(words)];
  }
}

export interface Expected extends Pick<Member, "name" | "note"> {
  value: Expectation;
}

/** The keys of an object, which may stand for itself or for an array of one. */
export class Keys {
  readonly #objects: ObjectShape[];
  readonly #members = new Map<string, Expected | undefined>();
  readonly #wildcard: string | undefined;
  /** The listed keys, without `*` and live values. */
  readonly names: ReadonlySet<string>;
  /** The keys whose values chose among variants. */
  readonly tags: ReadonlySet<string>;
  readonly isOpen: boolean;
  readonly isDotted: boolean;

  constructor(objects: ObjectShape[], tags: ReadonlySet<string>) {
    const names = objects.flatMap((object) => object.names);
    this.#objects = objects;
    this.#wildcard = names.find(isWildcard);
    this.names = new Set(names.filter((name) => !isWildcard(name)));
    this.tags = tags;
    this.isOpen = objects.some((object) => object.isOpen);
    this.isDotted = objects.some((object) => object.isDotted);
  }

  named(name: string): Expected | undefined {
    return this.names.has(name) ? this.#member(name) : undefined;
  }

  /** The member for keys of the user's own choosing. */
  get wildcard(): Expected | undefined {
    return this.#wildcard === undefined ? undefined : this.#member(this.#wildcard);
  }

  #member(name: string): Expected | undefined {
    if (!this.#members.has(name)) {
      const [member] = this.#objects.flatMap((object) => object.named(name) ?? []);
      this.#members.set(name, member && { name, note: member.note, value: new Expectation(member.shape) });
    }
    return this.#members.get(name);
  }
}
