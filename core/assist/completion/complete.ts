import type { SyntaxNode, Tree } from "@lezer/common";
import type { DefinedApi } from "../../api/api.ts";
import { findSibling, isDocument } from "../../language/requests.ts";
import type { Source } from "../../language/source.ts";
import { BodyShapes, createTagReader, findShape, listEntries, readName } from "../body-shapes.ts";
import { findEndpoint, listIndices } from "../endpoint.ts";
import type { LiveNames } from "../name-index.ts";
import type { Shape } from "../shape.ts";
import { type Candidate, listKeyCandidates, listValueCandidates, type Search } from "./candidates.ts";
import { type CompletionContext, findContext, findWordPosition, hasDocumentBeside } from "./context.ts";
import { completeHead } from "./head.ts";
import { buildInsertion, findMember } from "./insertion.ts";
import type { Completions, Cursor, Insertion, Option } from "./option.ts";

/** What may be typed at an offset, if anything. `tree` is a full parse of `source`, not a shallow one. */
export function complete(
  source: Source,
  tree: Tree,
  offset: number,
  api: DefinedApi,
  live?: LiveNames,
): Completions | undefined {
  const cursor = { source, tree, offset, api, live };
  const head = completeHead(cursor);
  const body = completeBody(cursor);
  if (!head || head.from !== body?.from) return head ?? body;

  // Under a request line, a word may start the next request, a header or the body.
  const typed = source.slice(head.from, offset).toLowerCase();
  const leading = head.options.filter(({ label }) => label.toLowerCase().startsWith(typed));
  const trailing = head.options.filter((option) => !leading.includes(option));
  return { ...head, options: [...leading, ...body.options, ...trailing] };
}

function listCandidates(
  { source, node, container }: CompletionContext,
  root: Shape,
  search: Search,
): Candidate[] {
  if (!container || node.name !== "PropertyName") {
    const shape = findShape(source, node, root);
    return shape ? listValueCandidates(shape, search) : [];
  }
  const shape = findShape(source, container, root);
  if (!shape?.object()) return [];
  const others = listEntries(source, container).filter(({ keyNode }) => keyNode.from !== node.from);
  const present = others.map(({ key }) => key);
  return listKeyCandidates(shape, createTagReader(source, container), present, search);
}

/** Whether the key already has a value after the cursor. */
function isTaken({ node, container }: CompletionContext): boolean {
  const next = findSibling(findMember(node), "nextSibling");
  return container?.name === "Object" && next !== undefined && isDocument(next);
}

/** The indices that an action or header line names for the line after it. */
function listNamedIndices(source: Source, shape: Shape | undefined, value: SyntaxNode | undefined): string[] {
  if (!shape || !value) return [];
  if (value.name === "String") {
    const isIndex = shape.forms.some((form) => form.kind === "live" && /^ind(ex|ices)$/.test(form.live));
    return isIndex ? readName(source, value).split(",") : [];
  }
  if (value.name === "Array")
    return value.getChildren("String").flatMap((item) => listNamedIndices(source, shape.items, item));
  const keys = value.name === "Object" ? shape.object() : undefined;
  return keys
    ? listEntries(source, value).flatMap((entry) =>
        listNamedIndices(source, keys.named(entry.key)?.shape, entry.value),
      )
    : [];
}

/** The keys or values that may stand at an offset in a body, or where its next document would start. */
function completeBody({ source, tree, offset, api, live }: Cursor): Completions | undefined {
  const position = findWordPosition(source, tree, offset);
  const match = position && findEndpoint(source, position.request, api);
  if (!position || !match) return undefined;
  const { word, request, document } = position;
  const shapes = new BodyShapes(source, request, match.endpoint.definition, api.definitions);
  if (!document && !shapes.isNdjson && hasDocumentBeside(position)) return undefined;
  const start = (document ?? word).from;
  const root = shapes.at(start);
  const context = root && findContext(source, tree, position, shapes.isNdjson);
  if (!root || !context || isTaken(context)) return undefined;

  const leader = shapes.findLeader(start);
  const named = leader ? listNamedIndices(source, shapes.at(leader.from), leader) : [];
  const indices = named.length > 0 ? named : listIndices(match.params);
  const { typed } = word;
  const search: Search = {
    typed,
    isQuoted: word.from < word.name.from,
    liveNames: (kind) => live?.findNames(kind, indices, typed) ?? [],
  };
  const options = listCandidates(context, root, search).map((candidate): Option => {
    const insertion = (): Insertion => buildInsertion(context, candidate, shapes.isNdjson);
    const { label, kind, note, detail } = candidate;
    return { label, kind, note, detail, insertion };
  });
  return options.length > 0 ? { ...word.name, options } : undefined;
}
