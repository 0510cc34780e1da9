import type { Definitions, Json } from "../../../../core/api/definitions.ts";
import { buildSample } from "../../../../core/assist/completion/snippet.ts";
import { isWildcard, type ObjectShape, type Shape } from "../../../../core/assist/shape.ts";
import type { Call } from "./requests.ts";
import { filled } from "./stops.ts";
import { isRecord, shapeIn } from "./written.ts";

/** Sends a request, and gives the reasons for which the cluster rejected it, or "". */
type Send = (call: Call) => Promise<string>;

interface Position {
  path: string;
  shape: Shape;
  /** What stands there before a key is added. */
  value: Json;
  frame: (value: Json) => Call;
}

export interface Trial {
  path: string;
  /** The type that has the key, and the key. */
  title: string;
  inserted: Json;
  rejection: string;
  /** A value that the engine took after it rejected the inserted one. */
  better?: Json;
}

/** These could make a cluster call another host. */
const NEVER_SENT = /remote|inference|semantic|model|geoip|ip_location|enrich|query_vector_builder|repository/;
const MOST_TRIALS = 3000;

/** If the engine takes none of these either, it lacks the key, or the key needs more than a value. */
const OTHER_VALUES: Json[] = [2, 100, "2", "2s", "UTC", "tag", true, false, ["tag"]];

/** A blank or a tab stop is there to be filled in, so it is wrong only if no value of its kind is taken. */
async function findBetter(shape: Shape, isTaken: (value: Json) => Promise<boolean>) {
  const sent = buildSample(shape);
  const listed = shape.forms.flatMap((form) =>
    form.kind === "value" && form.value !== null ? [form.value] : [],
  );
  const isSameKind = (value: Json) =>
    typeof value === typeof sent && Array.isArray(value) === Array.isArray(sent);
  const isBlank = /^\[?("[A-Z_]*")?\]?$/.test(JSON.stringify(sent));
  for (const value of [...listed.slice(0, 3), ...OTHER_VALUES].sort(
    (one, other) => +isSameKind(other) - +isSameKind(one),
  )) {
    if (await isTaken(value)) return isBlank && isSameKind(value) ? undefined : value;
  }
  return undefined;
}

function findVariants(shape: Shape) {
  const layers = shape.forms.flatMap((form) => (form.kind === "object" ? form.layers : []));
  return layers.find(({ rule }) => rule.__variants)?.rule.__variants;
}

function findOwner(shape: Shape, path: string) {
  const layers = shape.forms.flatMap((form) => (form.kind === "object" ? form.layers : []));
  return layers.find(({ rule }) => rule.__scope_link)?.rule.__scope_link?.replace("GLOBAL.", "") ?? path;
}

/** Upper-case defaults such as `UTC` look like tab stops, and are sent as they are. */
function fill(title: string, template: Json, shape: Shape): Json {
  try {
    return filled({ owner: "", title, template }, shape);
  } catch {
    return template;
  }
}

/** The objects that may stand at a position: one for each case of its tag. */
function findObjects({ path, shape, value }: Position): [string, ObjectShape, Record<string, Json>][] {
  const variants = findVariants(shape);
  const keys = shape.object();
  if (!variants) {
    const start = isRecord(value) ? value : fill(path, buildSample(shape), shape);
    return keys ? [[path, keys, isRecord(start) ? start : {}]] : [];
  }
  return Object.keys(variants.cases).map((name) => [
    `${path}(${name})`,
    shape.object((tag) => (tag === variants.tag ? name : undefined))!,
    { [variants.tag]: name },
  ]);
}

/** Accepts every key of the bodies once, with the value that completion gives it, breadth first. */
export async function tryDefaults(
  definitions: Definitions,
  roots: Record<string, (body: Json) => Call>,
  send: Send,
): Promise<Trial[]> {
  const tried = new Set<string>();
  const trials: Trial[] = [];
  for (const [path, frame] of Object.entries(roots)) {
    await walk({ path, shape: shapeIn(definitions, path)!, value: {}, frame }, send, tried, trials);
  }
  return trials;
}

async function walk(root: Position, send: Send, tried: Set<string>, trials: Trial[]) {
  const queue = [root];
  for (const position of queue) {
    const { shape, value, frame } = position;
    const { items } = shape;
    if (items?.object() && !shape.object()) {
      const item = (Array.isArray(value) ? value[0] : undefined) ?? null;
      queue.push({ path: position.path, shape: items, value: item, frame: (part) => frame([part]) });
    }
    for (const [path, keys, start] of findObjects(position)) {
      if (NEVER_SENT.test(path)) continue;
      let isSound: boolean | undefined;
      for (const member of keys.names.map((name) => keys.named(name)!)) {
        const { name, note } = member;
        const inserted = buildSample(member.shape);
        const title = `${findOwner(shape, path)} ${name}`;
        const identity = JSON.stringify([name, inserted, note.description ?? title]);
        if (tried.has(identity) || NEVER_SENT.test(name + JSON.stringify(inserted))) continue;
        if (name === findVariants(shape)?.tag) continue;
        if (trials.length >= MOST_TRIALS) throw new Error("The walk does not end.");

        const own = isWildcard(name) ? Object.keys(start).find((key) => !keys.named(key)) : undefined;
        const key = isWildcard(name) ? (own ?? "tag") : name;
        const inner = (part: Json) => frame({ ...(!note.exclusive && start), [key]: part });
        // The template around a tab stop knows better what to type there.
        const isAnswered = own || (inserted === "FIELD" && key in start);
        const sent = isAnswered ? start[key]! : fill(title, inserted, member.shape);
        const rejection = await send(inner(sent));
        const next = { path: `${path}.${key}`, shape: member.shape, value: sent, frame: inner };
        if (isWildcard(name)) {
          tried.add(identity);
          queue.push(next);
          continue;
        }
        const better = rejection
          ? await findBetter(member.shape, async (other) => !(await send(inner(other))))
          : undefined;
        // A key that fails with all that is around it gets another chance elsewhere.
        if (rejection && better === undefined) {
          isSound ??= !(await send(frame(start)));
          if (!isSound && !note.exclusive && !note.required) break;
        }
        tried.add(identity);
        trials.push({ path: next.path, title, inserted, rejection, better });
        // The source of a script may be a search, but only in a search template.
        if (!/:Script (source|inline)$/.test(title)) queue.push(next);
      }
    }
  }
}
