import type { SyntaxNode, Tree } from "@lezer/common";
import type { DefinedApi } from "../../api/api.ts";
import { isDocument } from "../../language/requests.ts";
import type { Source } from "../../language/source.ts";
import { BodyShapes, entriesOf, nameOf, shapeOf, tagReader } from "../body-shapes.ts";
import { findEndpoint, listIndices } from "../endpoint.ts";
import type { LiveNames } from "../names/live.ts";
import type { Shape } from "../shape.ts";
import type { Candidate, Search } from "./candidate.ts";
import { insertionOf } from "./insertion.ts";
import { keyCandidates } from "./keys.ts";
import type { Completions, Option } from "./option.ts";
import { memberOf, neighbour } from "./punctuation.ts";
import { type Site, siteOf } from "./site.ts";
import { hasDocumentBeside, spotAt } from "./spot.ts";
import { valueCandidates } from "./values.ts";

function candidatesAt({ source, node, container }: Site, root: Shape, search: Search): Candidate[] {
  if (!container || node.name !== "PropertyName") {
    const shape = shapeOf(source, node, root);
    return shape ? valueCandidates(shape, search) : [];
  }
  const shape = shapeOf(source, container, root);
  if (!shape?.object()) return [];
  const others = entriesOf(source, container).filter(({ keyNode }) => keyNode.from !== node.from);
  return keyCandidates(
    shape,
    tagReader(source, container),
    others.map(({ key }) => key),
    search,
  );
}

/** A value that is already there leaves no room for another. */
function isTaken({ node, container }: Site): boolean {
  const next = neighbour(memberOf(node), "nextSibling");
  return container?.name === "Object" && next !== undefined && isDocument(next);
}

/** The indices that an action or header line names for the line after it. */
function indicesIn(source: Source, shape: Shape | undefined, value: SyntaxNode | undefined): string[] {
  if (!shape || !value) return [];
  if (value.name === "String") {
    const isIndex = shape.forms.some((form) => form.kind === "live" && /^ind(ex|ices)$/.test(form.live));
    return isIndex ? nameOf(source, value).split(",") : [];
  }
  if (value.name === "Array")
    return value.getChildren("String").flatMap((item) => indicesIn(source, shape.items, item));
  const keys = value.name === "Object" ? shape.object() : undefined;
  return keys
    ? entriesOf(source, value).flatMap((entry) =>
        indicesIn(source, keys.named(entry.key)?.shape, entry.value),
      )
    : [];
}

/** The keys or values that may stand at an offset in a body, or where a document of one is due. */
export function completeBody(
  source: Source,
  tree: Tree,
  offset: number,
  api: Pick<DefinedApi, "definitions">,
  live: LiveNames | undefined,
): Completions | undefined {
  const spot = spotAt(source, tree, offset);
  const match = spot && findEndpoint(source, spot.request, api);
  if (!spot || !match) return undefined;
  const { word, request, document } = spot;
  const shapes = new BodyShapes(source, request, match.endpoint.definition, api.definitions);
  if (!document && !shapes.isNdjson && hasDocumentBeside(spot)) return undefined;
  const start = (document ?? word).from;
  const root = shapes.at(start);
  const site = root && siteOf(source, tree, spot, shapes.isNdjson);
  if (!root || !site || isTaken(site)) return undefined;

  const leader = shapes.leaderOf(start);
  const named = leader ? indicesIn(source, shapes.at(leader.from), leader) : [];
  const indices = named.length > 0 ? named : listIndices(match.params);
  const { typed } = word;
  const search: Search = {
    typed,
    isQuoted: word.from < word.name.from,
    liveNames: (kind) => live?.namesOf(kind, indices, typed) ?? [],
  };
  const options = candidatesAt(site, root, search).map((candidate): Option => {
    const { label, kind, note, detail } = candidate;
    return { label, kind, note, detail, insertion: () => insertionOf(site, candidate, shapes.isNdjson) };
  });
  return options.length > 0 ? { ...word.name, options } : undefined;
}
