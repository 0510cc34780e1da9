import { readMembers } from "../../json/members.ts";
import type { WireRequest } from "../../language/wire.ts";
import { type ClientMethod, clientMethods, commonQuery } from "./methods.ts";

/** A name, and its value as JSON text. */
export type Argument = [name: string, json: string];

export interface Call {
  name: string;
  /** From the path and the query. */
  parameters: Argument[];
  /** The body, as the arguments that carry it. */
  body: Argument[];
  /** Whether those are the body's own members. */
  isSpread: boolean;
}

export function documentsIn(body: string | undefined): string[] {
  return body?.split("\n").slice(0, -1) ?? [];
}

/** A request's headers without the content type that a client works out for itself. */
export function ownHeaders({ headers, body }: WireRequest): Record<string, string> {
  const { "content-type": type, ...others } = headers;
  const isUsual =
    type === "application/x-ndjson" || (type === "application/json" && documentsIn(body).length === 1);
  return body !== undefined && isUsual ? others : headers;
}

/** Whether the request names media types of its own, which a client's methods would overrule or contradict. */
export function setsMediaTypes(request: WireRequest): boolean {
  const headers = ownHeaders(request);
  return "accept" in headers || "content-type" in headers;
}

export const isNdjsonBody = ({ headers }: WireRequest): boolean =>
  headers["content-type"] === "application/x-ndjson";

/** The client method that sends this very request, if there is one. */
export function callFor(request: WireRequest): Call | undefined {
  if (setsMediaTypes(request)) return undefined;
  const [path = "", query] = request.path.split(/\?(.*)/s);
  for (const method of clientMethods) {
    for (const route of method.routes) {
      const [verbs = "", pattern = ""] = route.split(" ");
      const inPath = sendsAs(verbs, request) && pathArguments(pattern, path);
      if (!inPath) continue;
      const inQuery = queryArguments(method, query);
      const body = bodyArguments(method, request);
      if (!inQuery || !body) return undefined;
      return { name: method.name, parameters: [...inPath, ...inQuery], body, isSpread: !!method.fields };
    }
  }
  return undefined;
}

/** A GET with a body becomes the POST of the same endpoint, as it does when the page sends it. */
function sendsAs(verbs: string, { method, body }: WireRequest): boolean {
  if (verbs !== "GET|POST") return verbs === method;
  return method === "GET" || (method === "POST" && body !== undefined);
}

/** Nothing for an empty value, which clients leave out, or for bytes that are not UTF-8. */
function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return undefined;
  }
}

function pathArguments(pattern: string, path: string): Argument[] | undefined {
  const wanted = pattern.split("/");
  const segments = path.split("/");
  if (wanted.length !== segments.length) return undefined;
  const found: Argument[] = [];
  for (const [index, part] of wanted.entries()) {
    const segment = segments[index] ?? "";
    if (part === segment) continue;
    const value = decoded(segment);
    if (!part.startsWith("{") || value === undefined || /^_(?!all$)/.test(value)) return undefined;
    found.push([part.slice(1, -1), JSON.stringify(value)]);
  }
  return found;
}

function queryArguments(method: ClientMethod, query: string | undefined): Argument[] | undefined {
  const found = new Map<string, string>();
  for (const parameter of query?.split("&") ?? []) {
    const [name = "", encoded = ""] = parameter.split(/=(.*)/s);
    const value = decoded(encoded);
    const isKnown = commonQuery.includes(name) || method.query?.includes(name);
    if (!isKnown || value === undefined || found.has(name)) return undefined;
    const isBare = /^(?:true|false|0|[1-9]\d{0,8})$/.test(value) && !["q", "routing"].includes(name);
    found.set(name, isBare ? value : JSON.stringify(value));
  }
  return [...found];
}

function bodyArguments(method: ClientMethod, request: WireRequest): Argument[] | undefined {
  const documents = documentsIn(request.body);
  const [first] = documents;
  if (first === undefined) {
    const isOptional = ["search", "count", "indices.create"].includes(method.name);
    return isOptional || !(method.fields ?? method.document ?? method.lines) ? [] : undefined;
  }
  if (isNdjsonBody(request)) return method.lines ? [[method.lines, `[${documents.join(",")}]`]] : undefined;
  if (!first.startsWith("{")) return undefined;
  if (method.document) return [[method.document, first]];
  const members = [...readMembers(first, 0)].map(
    ({ key, from, to }): Argument => [key, first.slice(from, to)],
  );
  // The JavaScript client moves `"sort": "year:desc"` to the query.
  const staysInBody = ([key, json]: Argument): boolean =>
    !!method.fields?.includes(key) && !(key === "sort" && json.startsWith('"') && json.includes(":"));
  return members.length > 0 && members.every(staysInBody) ? members : undefined;
}
