import type { SyntaxNode, Tree } from "@lezer/common";
import type { DefinedApi } from "../api/api.ts";
import { type Definition, type Note, own } from "../api/definitions.ts";
import type { Engine } from "../api/engine.ts";
import { findRequest, findUrl } from "../language/requests.ts";
import type { Range, Source } from "../language/source.ts";
import { parseUrl } from "../text/url.ts";
import { BodyShapes, findDocument, findMember, findShape, isScalar, readName } from "./body-shapes.ts";
import { describeRoute, type EndpointMatch, findEndpoint, listParameters, readLine } from "./endpoint.ts";
import type { Shape } from "./shape.ts";

export interface Hover extends Range {
  title: string;
  /** Its link is as the definitions give it: pass it through `linkToVersion`. */
  note: Note;
}

/** What the definitions say about the endpoint, parameter, key or listed value that touches an offset. */
export function findHover(source: Source, tree: Tree, offset: number, api: DefinedApi): Hover | undefined {
  const request = findRequest(tree, offset);
  const match = request && findEndpoint(source, request, api);
  if (!match) return undefined;
  const { definition } = match.endpoint;

  const describe = (node: SyntaxNode): Hover | undefined => {
    if (node.name === "Method" || node.name === "Path") return describeEndpoint(request, match);
    if (node.name === "Query") return describeParameter(source, node, offset, definition);
    const token = node.type.isError ? node.parent : node;
    const document = token && findDocument(token);
    if (!token || !document) return undefined;
    const root = new BodyShapes(source, request, definition, api.definitions).at(document.from);
    if (token.name === "PropertyName") return describeKey(source, token, root);
    return isScalar(token) ? describeValue(source, token, root) : undefined;
  };
  const hovers = [tree.resolveInner(offset, 1), tree.resolveInner(offset, -1)].map(describe);
  return hovers.find((hover) => hover && hasContent(hover.note));
}

function hasContent({ description, documentation, deprecated }: Note): boolean {
  return Boolean(description || documentation || deprecated);
}

function describeEndpoint(request: SyntaxNode, { endpoint, route }: EndpointMatch): Hover {
  const { description, documentation, deprecated, availability } = endpoint.definition;
  return {
    from: request.from,
    to: findUrl(request)?.firstChild?.to ?? request.from,
    title: `${route.methods.join(", ")} ${describeRoute(route)}`,
    note: { description, documentation, deprecated, availability },
  };
}

function describeParameter(
  source: Source,
  query: SyntaxNode,
  offset: number,
  definition: Definition,
): Hover | undefined {
  const parameter = listParameters(source, query).find(({ from, to }) => from <= offset && offset <= to);
  const note = parameter && own(definition.url_param_notes, parameter.name);
  return note && { from: parameter.from, to: parameter.to, title: parameter.name, note };
}

function describeKey(source: Source, key: SyntaxNode, root: Shape | undefined): Hover | undefined {
  const note = findMember(source, key.parent, root)?.note;
  return note && { from: key.from, to: key.to, title: readName(source, key), note };
}

/** A listed value without a note of its own is explained by that of its key. */
function describeValue(source: Source, value: SyntaxNode, root: Shape | undefined): Hover | undefined {
  const title = readName(source, value);
  const notes = findShape(source, value, root)?.forms.flatMap((form) =>
    form.kind === "value" && `${form.value}` === title ? form.note : [],
  );
  if (!notes?.length) return undefined;
  const holder = value.parent?.name === "Array" ? value.parent : value;
  const note = notes.find(hasContent) ?? findMember(source, holder.parent, root)?.note;
  return note && { from: value.from, to: value.to, title, note };
}

/** The manual's page for the endpoint whose request holds an offset, or ends on its line. */
export function findDocumentation(
  source: Source,
  tree: Tree,
  offset: number,
  api: DefinedApi,
): string | undefined {
  const request = findRequest(tree, offset) ?? findRequest(tree, readLine(source, offset)?.from ?? offset);
  const link = request && findEndpoint(source, request, api)?.endpoint.definition.documentation;
  return link ? linkToVersion(link, api.engine) : undefined;
}

/** Puts an Elasticsearch's version in place of `master` or `current` in a link. Undefined unless it is http(s). */
export function linkToVersion(link: string, engine: Engine | undefined): string | undefined {
  const url = /^https?:\/\//i.test(link) ? parseUrl(link) : undefined;
  if (!url) return undefined;
  const release = engine?.product === "elasticsearch" && /^\d+\.\d+/.exec(engine.version ?? "")?.[0];
  if (release) url.pathname = url.pathname.replace(/(?<=\/)(?:master|current)(?=\/|$)/, release);
  return url.href;
}
