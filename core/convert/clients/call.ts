import { createRouter, type Route } from "../../api/router.ts";
import { listMembers } from "../../json/members.ts";
import type { WireRequest } from "../../language/wire.ts";
import { canRoundTrip, formatString, type Notation } from "./literal.ts";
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

const router = createRouter(
  clientMethods.map((method) => ({ method, routes: method.routes.map(parseRoute) })),
);

function parseRoute(text: string): Route {
  const [methods = "", pattern = ""] = text.split(" ");
  return { methods: methods.split("|"), pattern };
}

function splitDocuments(body: string | undefined): string[] {
  return body?.split("\n").slice(0, -1) ?? [];
}

/** A request's headers without the content type that a client works out for itself. */
export function listOwnHeaders({ headers, body }: WireRequest): Record<string, string> {
  const { "content-type": type, ...others } = headers;
  const isUsual =
    type === "application/x-ndjson" || (type === "application/json" && splitDocuments(body).length === 1);
  return body !== undefined && isUsual ? others : headers;
}

/**
 * Whether the client may be given the body as values. It must write them back byte for byte, and it would overrule or
 * contradict media types that the request names.
 */
export function mayUseValues(request: WireRequest, notation: Notation): boolean {
  const headers = listOwnHeaders(request);
  if ("accept" in headers || "content-type" in headers) return false;
  return splitDocuments(request.body).every((document) => canRoundTrip(document, notation));
}

/** The body as one JSON value, which for NDJSON is an array of its lines. */
export function joinDocuments(request: WireRequest): string {
  const documents = splitDocuments(request.body).join(",");
  return isNdjsonBody(request) ? `[${documents}]` : documents;
}

/** Each line of the body as a string in source code. */
export function formatLines(body: string): string[] {
  return splitDocuments(body).map((line) => formatString(`${line}\n`));
}

export const isNdjsonBody = ({ headers }: WireRequest): boolean =>
  headers["content-type"] === "application/x-ndjson";

/** The client method that sends exactly this request, if there is one. */
export function findCall(request: WireRequest, notation: Notation): Call | undefined {
  if (!mayUseValues(request, notation)) return undefined;
  const [path = "", query] = request.path.split(/\?(.*)/s);
  const match = router.match(request);
  // A client could not write a trailing slash or a broken escape.
  if (!match || /.\/$/.test(path) || decodeValue(path) === undefined) return undefined;
  // On a route with both methods, a client sends POST only if there is a body.
  const isBarePost = request.method === "POST" && request.body === undefined;
  if (isBarePost && match.route.methods.includes("GET")) return undefined;
  const { method } = match.endpoint;
  const inPath = readPathArguments(match.params);
  const inQuery = readQueryArguments(method, query);
  const body = readBodyArguments(method, request);
  if (!inPath || !inQuery || !body) return undefined;
  return { name: method.name, parameters: [...inPath, ...inQuery], body, isSpread: !!method.fields };
}

/** Undefined for an empty value, which clients leave out, or for bytes that are not UTF-8. */
function decodeValue(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return undefined;
  }
}

/** A value that starts with an underscore may be an API that the table of methods lacks. */
function readPathArguments(params: Record<string, string>): Argument[] | undefined {
  if (Object.values(params).some((value) => /^_(?!all$)/.test(value))) return undefined;
  return Object.entries(params).map(([name, value]) => [name, JSON.stringify(value)]);
}

function readQueryArguments(method: ClientMethod, query: string | undefined): Argument[] | undefined {
  const found = new Map<string, string>();
  for (const parameter of query?.split("&") ?? []) {
    const [name = "", encoded = ""] = parameter.split(/=(.*)/s);
    const value = decodeValue(encoded);
    const isKnown = commonQuery.includes(name) || method.query?.includes(name);
    if (!isKnown || value === undefined || found.has(name)) return undefined;
    const isBare = /^(?:true|false|0|[1-9]\d{0,8})$/.test(value) && !["q", "routing"].includes(name);
    found.set(name, isBare ? value : JSON.stringify(value));
  }
  return [...found];
}

function readBodyArguments(method: ClientMethod, request: WireRequest): Argument[] | undefined {
  const [first] = splitDocuments(request.body);
  if (first === undefined) {
    const isOptional = ["search", "count", "indices.create"].includes(method.name);
    return isOptional || !(method.fields ?? method.document ?? method.lines) ? [] : undefined;
  }
  if (isNdjsonBody(request)) return method.lines ? [[method.lines, joinDocuments(request)]] : undefined;
  if (!first.startsWith("{")) return undefined;
  if (method.document) return [[method.document, first]];
  const members = listMembers(first);
  // The JavaScript client moves `"sort": "year:desc"` to the query.
  const staysInBody = ([key, json]: Argument): boolean =>
    !!method.fields?.includes(key) && !(key === "sort" && json.startsWith('"') && json.includes(":"));
  return members.length > 0 && members.every(staysInBody) ? members : undefined;
}
