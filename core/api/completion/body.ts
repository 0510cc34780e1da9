import type { Tree } from "@lezer/common";
import { requestAt } from "../../language/requests.ts";
import type { Source } from "../../language/source.ts";
import { BodyShapes, documentOf, endpointOf, shapeOf, tagReader } from "../place.ts";
import { isWildcard } from "../shape.ts";
import { type Completions, type Knowledge, matching, type Option } from "./option.ts";

/** Completes the keys of an empty object. */
export function completeBody(
  source: Source,
  tree: Tree,
  offset: number,
  { definitions }: Knowledge,
): Completions | undefined {
  const request = requestAt(tree, offset);
  const match = request && endpointOf(source, request, definitions);
  const object = tree.resolveInner(offset);
  const document = documentOf(object);
  if (!match || !document || object.name !== "Object" || object.getChild("Property")) return undefined;
  const root = new BodyShapes(source, request, match, definitions).at(document.from);
  const keys = shapeOf(source, object, root)?.object(tagReader(source, object));
  const range = { from: offset, to: offset };
  const options = keys?.names
    .filter((name) => !isWildcard(name))
    .map(
      (label): Option => ({
        label,
        kind: "key",
        note: keys.named(label)?.note,
        insertion: () => ({
          ...range,
          snippet: [`${JSON.stringify(label)}: "`, { stop: "" }, '"'],
          edits: [],
        }),
      }),
    );
  return options && { ...range, options: matching(options, "") };
}
