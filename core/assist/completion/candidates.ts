import { type Json, type LiveKind, type Note, parseLiveKind, type Scalar } from "../../api/definitions.ts";
import type { Form } from "../forms.ts";
import type { LiveName } from "../name-index.ts";
import { isWildcard, type Member, type ObjectShape, type Shape, type TagReader } from "../shape.ts";
import { dropRepeats, filterOptions, OPTION_KINDS, type Option } from "./option.ts";
import { buildSample } from "./snippet.ts";

/** An option before it is fitted into the text: a key with the value it brings, or a value. */
export interface Candidate extends Omit<Option, "insertion"> {
  content: { sample(): Json } | { value: Scalar };
  /** The brackets that are still to be put around it, outermost first. */
  brackets?: ("{}" | "[]")[];
}

/** What has been typed, and how to look up the cluster's names for it. */
export interface Search {
  typed: string;
  isQuoted: boolean;
  liveNames(kind: LiveKind): readonly LiveName[];
}

/** How many steps of a dotted key are offered beyond those typed. */
const DOTTED_STEPS = 5;

const readNoTag: TagReader = () => undefined;

function listLiveCandidates(
  kind: LiveKind,
  search: Search,
  toContent: (name: string) => Candidate["content"],
  note?: Note,
): Candidate[] {
  return search.liveNames(kind).map(({ name, detail }) => ({
    label: name,
    kind: OPTION_KINDS[kind],
    detail,
    note,
    content: toContent(name),
  }));
}

function describeType(form: Form): string[] {
  if (form.kind === "anything") return [];
  if (form.kind === "value") return form.value === null ? [] : [typeof form.value];
  if (form.kind === "live") return [form.live.replace("_", " ")];
  return [form.kind === "type" ? form.type : form.kind];
}

function toKeyCandidate(label: string, { note, shape }: Member): Candidate {
  const detail = [...new Set(shape.forms.flatMap(describeType))].join(" | ") || undefined;
  return { label, kind: "key", note, detail, content: { sample: () => buildSample(shape) } };
}

function listNamedMembers(keys: ObjectShape): Member[] {
  const members = keys.names.flatMap((name) => (isWildcard(name) ? [] : (keys.named(name) ?? [])));
  return members.filter(({ note }) => !note.unlisted);
}

/** The keys below a typed path such as `index.merge.`, unless a step of it is left out of completion. */
function findKeysBelow(keys: ObjectShape, prefix: string): ObjectShape | undefined {
  let member: Member | undefined;
  for (let dot = prefix.indexOf("."); dot >= 0; dot = prefix.indexOf(".", dot + 1)) {
    member = keys.member(prefix.slice(0, dot));
    if (member?.note.unlisted) return undefined;
  }
  return member?.shape.object();
}

/** The paths to the values below an object. Settings contain themselves under `index`, which is followed only as a first step. */
function listPaths(keys: ObjectShape, prefix: string, above: string[]): [string, Member][] {
  const signature = keys.names.join();
  if (above.length > DOTTED_STEPS || (above.length > 1 && above.includes(signature))) return [];
  return listNamedMembers(keys).flatMap((member): [string, Member][] => {
    const inner = member.shape.object();
    const path = prefix + member.name;
    const below = inner ? listPaths(inner, `${path}.`, [...above, signature]) : [];
    return below.length > 0 ? below : [[path, member]];
  });
}

/** Paths are many, so they join the list only once something is typed. */
function listDottedCandidates(keys: ObjectShape, typed: string): Candidate[] {
  if (!keys.isDotted || typed === "") return [];
  const prefix = typed.slice(0, typed.lastIndexOf(".") + 1);
  const inner = findKeysBelow(keys, prefix);
  const paths = [...listPaths(keys, "", []), ...(inner ? listPaths(inner, prefix, ["", ""]) : [])];
  const wanted = typed.toLowerCase();
  return paths
    .filter(([path]) => path.toLowerCase().includes(wanted))
    .map(([path, { note, ...member }]) =>
      toKeyCandidate(path, { ...member, note: { ...note, required: false } }),
    );
}

/** What an object's template gives its placeholder key, as `{ "FIELD": "TEXT" }` does. */
function findPlaceholderValue({ template }: Shape): Json | undefined {
  if (typeof template !== "object" || template === null) return undefined;
  return Object.entries(template).find(([key]) => /^[A-Z_]+$/.test(key))?.[1];
}

function listLiveKeys(shape: Shape, keys: ObjectShape, search: Search): Candidate[] {
  return keys.names.flatMap((name) => {
    const kind = parseLiveKind(name);
    const member = kind && keys.named(name);
    if (!kind || !member) return [];
    const sample = (): Json =>
      member.shape.template ?? findPlaceholderValue(shape) ?? buildSample(member.shape);
    return listLiveCandidates(kind, search, () => ({ sample }), member.note);
  });
}

function listAbsentKeys(shape: Shape, readTag: TagReader, present: string[], search: Search): Candidate[] {
  const keys = shape.object(readTag);
  if (!keys) return [];
  const notes = present.map((key) => keys.member(key)?.note);
  const taken = new Set([...present, ...notes.flatMap((note) => note?.alias_of ?? [])]);
  const hasExclusive = notes.some((note) => note?.exclusive);
  const candidates = dropRepeats([
    ...listNamedMembers(keys).map((member) => toKeyCandidate(member.name, member)),
    ...listDottedCandidates(keys, search.typed),
    ...listLiveKeys(shape, keys, search),
  ]);
  const absent = candidates.filter(
    ({ label, note }) =>
      !taken.has(label) && !taken.has(note?.alias_of ?? label) && !(hasExclusive && note?.exclusive),
  );
  return filterOptions(absent, search.typed);
}

/** The keys that an object may still get. Until it has its tag, those of any variant can be asked for by name. */
export function listKeyCandidates(
  shape: Shape,
  readTag: TagReader,
  present: string[],
  search: Search,
): Candidate[] {
  const candidates = listAbsentKeys(shape, readTag, present, search);
  if (candidates.length > 0 || search.typed === "") return candidates;
  return listAbsentKeys(shape, (tag) => readTag(tag) ?? null, present, search);
}

function listScalar(value: Json | undefined, note?: Note): Candidate[] {
  if (value === undefined || value === "" || typeof value === "object") return [];
  return [{ label: `${value}`, kind: "value", note, content: { value } }];
}

/** A default is worth offering, but not a tab stop such as `NAME`, nor 10 to someone who has typed 1. */
function listDefault(value: Json | undefined, { typed }: Search): Candidate[] {
  if (/^[\d.-]/.test(typed)) return [];
  return typeof value === "string" && /^[A-Z_]+$/.test(value) ? [] : listScalar(value);
}

function listScalars(form: Form, search: Search): Candidate[] {
  if (form.kind === "value") return listScalar(form.value, form.note);
  if (form.kind === "live") return listLiveCandidates(form.live, search, (value) => ({ value }));
  if (form.kind === "anything" && typeof form.fallback !== "boolean")
    return listDefault(form.fallback, search);
  const isBoolean = form.kind === "anything" || (form.kind === "type" && form.type === "boolean");
  return isBoolean ? [...listScalar(true), ...listScalar(false)] : [];
}

function addBrackets(brackets: "{}" | "[]", candidates: Candidate[]): Candidate[] {
  return candidates.map((candidate) => ({
    ...candidate,
    brackets: [brackets, ...(candidate.brackets ?? [])],
  }));
}

/** The values of a shape. Where only an object or an array can stand, what goes inside is offered with its brackets. */
export function listValueCandidates(shape: Shape, search: Search, isItem = false): Candidate[] {
  const { forms } = shape;
  if (forms.some((form) => form.kind !== "object" && form.kind !== "array")) {
    // Someone who types free text in quotes does not mean `true`.
    const isText = search.isQuoted && forms.some((form) => form.kind === "type" && form.type === "string");
    const meant = isText ? forms.filter((form) => form.kind !== "type") : forms;
    const scalars = [
      ...meant.flatMap((form) => listScalars(form, search)),
      ...listDefault(shape.template, search),
    ];
    return filterOptions(dropRepeats(scalars), search.typed);
  }
  if (shape.object()) return addBrackets("{}", listKeyCandidates(shape, readNoTag, [], search));
  const items = isItem ? undefined : shape.items;
  return items ? addBrackets("[]", listValueCandidates(items, search, true)) : [];
}
