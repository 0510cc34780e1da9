import { type Json, liveKindOf } from "../../api/definitions.ts";
import type { Form } from "../../api/forms.ts";
import { isWildcard, type Member, type ObjectShape, type Shape, type TagReader } from "../shape.ts";
import { type Candidate, distinct, liveCandidates, type Search } from "./candidate.ts";
import { matching } from "./option.ts";
import { sampleOf } from "./sample.ts";

/** How many steps of a dotted key are offered beyond those typed. */
const DOTTED_STEPS = 5;

function typeOf(form: Form): string[] {
  if (form.kind === "anything") return [];
  if (form.kind === "value") return form.value === null ? [] : [typeof form.value];
  if (form.kind === "live") return [form.live.replace("_", " ")];
  return [form.kind === "type" ? form.type : form.kind];
}

function keyCandidate(label: string, { note, shape }: Member): Candidate {
  const detail = [...new Set(shape.forms.flatMap(typeOf))].join(" | ") || undefined;
  return { label, kind: "key", note, detail, content: { sample: () => sampleOf(shape) } };
}

function namedMembers(keys: ObjectShape): Member[] {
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

/** The paths to the values below an object. Settings may repeat themselves under a key, but only as a first step. */
function pathsBelow(keys: ObjectShape, prefix: string, above: string[]): [string, Member][] {
  const signature = keys.names.join();
  if (above.length > DOTTED_STEPS || (above.length > 1 && above.includes(signature))) return [];
  return namedMembers(keys).flatMap((member): [string, Member][] => {
    const inner = member.shape.object();
    const path = prefix + member.name;
    const below = inner ? pathsBelow(inner, `${path}.`, [...above, signature]) : [];
    return below.length > 0 ? below : [[path, member]];
  });
}

/** Paths are many, so they join the list only once something is typed. */
function dottedCandidates(keys: ObjectShape, typed: string): Candidate[] {
  if (!keys.isDotted || typed === "") return [];
  const prefix = typed.slice(0, typed.lastIndexOf(".") + 1);
  const inner = findKeysBelow(keys, prefix);
  const paths = [...pathsBelow(keys, "", []), ...(inner ? pathsBelow(inner, prefix, ["", ""]) : [])];
  const wanted = typed.toLowerCase();
  return paths
    .filter(([path]) => path.toLowerCase().includes(wanted))
    .map(([path, { note, ...member }]) =>
      keyCandidate(path, { ...member, note: { ...note, required: false } }),
    );
}

/** What an object's template gives its placeholder key, as `{ "FIELD": "TEXT" }` does. */
function placeholderValue({ template }: Shape): Json | undefined {
  if (typeof template !== "object" || template === null) return undefined;
  return Object.entries(template).find(([key]) => /^[A-Z_]+$/.test(key))?.[1];
}

function liveKeys(shape: Shape, keys: ObjectShape, search: Search): Candidate[] {
  return keys.names.flatMap((name) => {
    const kind = liveKindOf(name);
    const member = kind && keys.named(name);
    if (!kind || !member) return [];
    const sample = (): Json => member.shape.template ?? placeholderValue(shape) ?? sampleOf(member.shape);
    return liveCandidates(kind, search, () => ({ sample }), member.note);
  });
}

function absentKeys(shape: Shape, readTag: TagReader, present: string[], search: Search): Candidate[] {
  const keys = shape.object(readTag);
  if (!keys) return [];
  const notes = present.map((key) => keys.member(key)?.note);
  const taken = new Set([...present, ...notes.flatMap((note) => note?.alias_of ?? [])]);
  const hasExclusive = notes.some((note) => note?.exclusive);
  const candidates = distinct([
    ...namedMembers(keys).map((member) => keyCandidate(member.name, member)),
    ...dottedCandidates(keys, search.typed),
    ...liveKeys(shape, keys, search),
  ]);
  const absent = candidates.filter(
    ({ label, note }) =>
      !taken.has(label) && !taken.has(note?.alias_of ?? label) && !(hasExclusive && note?.exclusive),
  );
  return matching(absent, search.typed);
}

/** The keys that an object may still get. Until it has its tag, those of any variant can be asked for by name. */
export function keyCandidates(
  shape: Shape,
  readTag: TagReader,
  present: string[],
  search: Search,
): Candidate[] {
  const candidates = absentKeys(shape, readTag, present, search);
  if (candidates.length > 0 || search.typed === "") return candidates;
  return absentKeys(shape, (tag) => readTag(tag) ?? null, present, search);
}
