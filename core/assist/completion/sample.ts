import type { Json } from "../../api/definitions.ts";
import type { Form } from "../../api/forms.ts";
import { parameterName } from "../../api/router.ts";
import { isWildcard, type ObjectShape, type Shape } from "../shape.ts";

/** Required keys are filled in this many levels down, which also ends a cycle of them. */
const DEPTH = 4;

const BLANKS = { string: "", number: 0, boolean: true } as const;

/** The tab stop for a name of the user's choosing: `FIELD` for `{field}` or `{fields}`. */
function stopFor(name: string): string {
  return name
    .replace(/^indices$/, "index")
    .replace(/s$/, "")
    .toUpperCase();
}

function requiredKeys(keys: ObjectShape | undefined, depth: number): Json {
  const members = depth < DEPTH ? (keys?.names.flatMap((name) => keys.named(name) ?? []) ?? []) : [];
  return Object.fromEntries(
    members
      .filter(({ note }) => note.required && note.alias_of === undefined)
      .map(({ name, shape }) => [
        isWildcard(name) ? stopFor(parameterName(name) ?? "name") : name,
        sampleOf(shape, depth + 1),
      ]),
  );
}

function isCurrent(form: Form): boolean {
  return form.kind !== "value" || (form.value !== null && form.note.deprecated === undefined);
}

/** The value that comes with an accepted key: its template, or else the least that its shape asks for. */
export function sampleOf(shape: Shape, depth = 0): Json {
  const { template } = shape;
  if (template !== undefined) return template;
  const form = shape.forms.find(isCurrent) ?? shape.forms[0];
  switch (form?.kind) {
    case "object":
      return requiredKeys(shape.object(), depth);
    case "array": {
      const { items } = shape;
      return depth < DEPTH && items?.forms[0]?.kind === "object" ? [sampleOf(items, depth + 1)] : [];
    }
    case "live":
      return stopFor(form.live);
    case "value":
      return form.value;
    case "type":
      return BLANKS[form.type];
    default:
      return form?.fallback ?? "";
  }
}
