import type { Json, Note } from "../../api/definitions.ts";
import type { Form } from "../../api/forms.ts";
import type { Shape } from "../shape.ts";
import { type Candidate, distinct, liveCandidates, type Search } from "./candidate.ts";
import { keyCandidates } from "./keys.ts";
import { matching } from "./option.ts";

function scalar(value: Json | undefined, note?: Note): Candidate[] {
  if (value === undefined || value === "" || typeof value === "object") return [];
  return [{ label: `${value}`, kind: "value", note, content: { value } }];
}

/** A default is worth offering, but not a tab stop such as `NAME`, nor 10 to someone who has typed 1. */
function defaultValue(value: Json | undefined, { typed }: Search): Candidate[] {
  if (/^[\d.-]/.test(typed)) return [];
  return typeof value === "string" && /^[A-Z_]+$/.test(value) ? [] : scalar(value);
}

function scalarsOf(form: Form, search: Search): Candidate[] {
  if (form.kind === "value") return scalar(form.value, form.note);
  if (form.kind === "live") return liveCandidates(form.live, search, (value) => ({ value }));
  if (form.kind === "anything" && typeof form.fallback !== "boolean")
    return defaultValue(form.fallback, search);
  const isBoolean = form.kind === "anything" || (form.kind === "type" && form.type === "boolean");
  return isBoolean ? [...scalar(true), ...scalar(false)] : [];
}

function inside(brackets: "{}" | "[]", candidates: Candidate[]): Candidate[] {
  return candidates.map((candidate) => ({
    ...candidate,
    brackets: [brackets, ...(candidate.brackets ?? [])],
  }));
}

/** The values of a shape. Where only an object or an array can stand, what goes inside is offered with its brackets. */
export function valueCandidates(shape: Shape, search: Search, isItem = false): Candidate[] {
  const { forms } = shape;
  if (forms.some((form) => form.kind !== "object" && form.kind !== "array")) {
    // Someone who types free text in quotes does not mean `true`.
    const isText = search.isQuoted && forms.some((form) => form.kind === "type" && form.type === "string");
    const meant = isText ? forms.filter((form) => form.kind !== "type") : forms;
    const scalars = [
      ...meant.flatMap((form) => scalarsOf(form, search)),
      ...defaultValue(shape.template, search),
    ];
    return matching(distinct(scalars), search.typed);
  }
  if (shape.object())
    return inside(
      "{}",
      keyCandidates(shape, () => undefined, [], search),
    );
  const items = isItem ? undefined : shape.items;
  return items ? inside("[]", valueCandidates(items, search, true)) : [];
}
