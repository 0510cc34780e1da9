import { expect, test } from "vitest";
import { loadDefinitions } from "../../../../cli/definitions.ts";
import type { Json } from "../../../../core/api/definitions.ts";
import type { Shape } from "../../../../core/assist/shape.ts";
import { filterByFlavour } from "../../../../definitions/build/assemble.ts";
import { mergeFile } from "../../../../definitions/build/merge.ts";
import { generateDefinitions } from "../../../../definitions/elasticsearch/generator/endpoints.ts";
import { readSpecification } from "../../../../definitions/elasticsearch/generator/specification.ts";
import { filled } from "./stops.ts";
import { changes, isRecord, overrides, shapeBelow, shapeIn, templates } from "./written.ts";

const generated = generateDefinitions(readSpecification());
const before = filterByFlavour("stack", overrides("others").reduce(mergeFile, generated));
const after = await loadDefinitions();

function unknownKeys(value: Json, shape: Shape | undefined): string[] {
  if (shape?.forms.some(({ kind }) => kind === "anything")) return [];
  if (Array.isArray(value)) return value.flatMap((item) => unknownKeys(item, shape?.items));
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, member]) => {
    const below = shapeBelow(shape, value, key);
    return below ? unknownKeys(member, below) : key;
  });
}

/** What a value may be, two levels down. */
function outline(shape: Shape | undefined, depth = 2): unknown {
  if (!shape || depth === 0) return undefined;
  return [shape.forms.map(({ kind }) => kind), shape.object()?.names, outline(shape.items, depth - 1)];
}

test.each(templates)("$title exists, keeps its rule and inserts known keys", (written) => {
  const [old, shape] = [before, after].map((definitions) => shapeIn(definitions, written.owner, written.key));
  expect(old).toBeDefined();
  expect(outline(shape)).toEqual(outline(old));
  expect(shape?.template).toEqual(written.template);
  expect(unknownKeys(filled(written, shape), shape)).toEqual([]);
});

test("every rank is on a key, a case or a parameter that exists", () => {
  const keys = changes.flatMap(({ owner, change }) =>
    Object.keys(change.__notes ?? {}).flatMap((key) =>
      shapeIn(before, owner, key) ? [] : `${owner} ${key}`,
    ),
  );
  const cases = changes.flatMap(({ owner, change }) =>
    Object.keys(change.__variants?.notes ?? {}).filter(
      (name) =>
        !shapeIn(before, owner, "type")?.forms.some((form) => form.kind === "value" && form.value === name),
    ),
  );
  const parameters = overrides("templates").flatMap((file) =>
    Object.keys(file).flatMap((endpoint) =>
      Object.keys(file[endpoint].url_param_notes ?? {}).filter(
        (name) => before.endpoints[endpoint]?.url_params?.[name] === undefined,
      ),
    ),
  );
  expect({ keys, cases, parameters }).toEqual({ keys: [], cases: [], parameters: [] });
});
