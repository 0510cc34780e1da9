import { type Api, type Endpoint, takesNdjson } from "../../../core/api/api.ts";
import { parameterName, type Route, splitPath, type Target } from "../../../core/api/router.ts";
import { suggestName } from "../../../core/assist/lint/spelling.ts";
import { encodeUrl } from "../../../core/language/url.ts";
import { findDifferences } from "../../../core/run/differences.ts";
import { Judge } from "../../../core/run/judge.ts";
import { parseJson, show, toJson, toText, type Value, type ValueMap } from "../../../core/run/value.ts";
import { matchesPattern } from "../java/match.ts";
import { StepFailure } from "../model.ts";
import type { Session } from "../run/session.ts";
import type { Stash } from "../run/stash.ts";

const DO_OPTIONS = ["catch", "headers", "warnings", "allowed_warnings"];

/** A `do` step: it calls one API with its parameters, and says what is expected of the response. */
export async function runDo(session: Session, argument: Value): Promise<void> {
  const { api, stash } = session;
  const step = readMap("do", argument);
  const names = [...step.keys()].filter((key) => !DO_OPTIONS.includes(key));
  const [name] = names;
  if (name === undefined || names.length > 1) {
    const advice = "Beside it may stand catch, headers, warnings and allowed_warnings.";
    throw new StepFailure(
      `do takes one API name, such as indices.create, and has ${names.join(", ") || "none"}. ${advice}`,
    );
  }
  if (step.get("catch") === "param") return;

  const given = readMap(name, step.get(name));
  const parameters = new Map([...given].filter(([key]) => key !== "body" && key !== "ignore"));
  const body = given.get("body") ?? null;
  const address = findAddress(api, name, readMap(name, stash.resolve(parameters)), body !== null);
  const isNdjson = takesNdjson(address, api);
  const headers: Record<string, string> = {};
  if (body !== null) headers["content-type"] = isNdjson ? "application/x-ndjson" : "application/json";
  for (const [name, value] of readMap("headers", step.get("headers"))) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
      throw new StepFailure(`${show(name)} is not the name of a header.`);
    headers[name.toLowerCase()] = toText(stash.resolve(value));
  }

  const request = {
    ...address,
    headers,
    body: body === null ? undefined : compileBody(body, stash, isNdjson),
  };
  const expected = {
    catch: listTexts(step.get("catch"))[0],
    warnings: listTexts(stash.resolve(step.get("warnings") ?? null)),
    allowedWarnings: listTexts(stash.resolve(step.get("allowed_warnings") ?? null)),
    ignore: listTexts(given.get("ignore")).flatMap((statuses) => statuses.split(",").map(Number)),
    // A later step can check that, with `is_false: _shards.failures`.
    skipsShardFailures: true,
    replacesUsualRules: true,
    matches: matchesPattern,
  };
  const response = await session.perform(request);
  const { unmet } = new Judge({ request, mayWrite: false }, response, { api, expected }).verdict(true);
  if (unmet) throw session.fail(unmet);
}

function readMap(owner: string, value: Value | undefined): ValueMap {
  if (value instanceof Map) return value;
  if (value === undefined || value === null) return new Map();
  throw new StepFailure(`${owner} takes names with their values, not ${show(value)}.`);
}

function listTexts(value: Value | undefined): string[] {
  return [value].flat().flatMap((item) => (item ? [toText(item)] : []));
}

type Address = Target & { method: string };

/** Where a call of an API goes. Parameters that are not in the path go in the query. */
export function findAddress(api: Api, name: string, parameters: ValueMap, hasBody: boolean): Address {
  const given = [...parameters].filter(([, value]) => value !== null);
  const texts = new Map(given.map(([name, value]) => [name, [value].flat().map(toText).join(",")]));
  if (name === "raw") return readRawAddress(texts);

  const endpoint = findEndpoint(api, name);
  const routes = texts.has("type") ? [...endpoint.routes, ...listTypedRoutes(endpoint)] : endpoint.routes;
  const [route] = routes
    .filter((route) => listParameters(route).every((name) => texts.get(name)))
    .sort((left, right) => listParameters(right).length - listParameters(left).length);
  if (!route) {
    const patterns = endpoint.routes.map(({ pattern }) => pattern).join(" or ");
    throw new StepFailure(`${name} lacks a parameter of its path, which is ${patterns}.`);
  }
  const segments = splitPath(route.pattern).map((segment) => {
    const parameter = parameterName(segment);
    return parameter === undefined ? segment : encode(texts.get(parameter) ?? "");
  });
  const inPath = routes.flatMap(listParameters);
  const query = [...texts].filter(
    ([name, text]) => !listParameters(route).includes(name) && (text !== "" || !inPath.includes(name)),
  );
  const method = route.methods.find((method) => !hasBody || method !== "GET") ?? "GET";
  return { method, path: addQuery(`/${segments.join("/")}`, query) };
}

function readRawAddress(texts: Map<string, string>): Address {
  const path = texts.get("path");
  const method = texts.get("method")?.toUpperCase() ?? "GET";
  if (path === undefined) throw new StepFailure("raw needs a path.");
  if (!/^[A-Z]+$/.test(method)) throw new StepFailure(`raw needs a method such as GET, not "${method}".`);
  const query = [...texts].filter(([name]) => name !== "method" && name !== "path");
  const target = encodeUrl(path);
  return { method, ...target, path: addQuery(target.path, query) };
}

function findEndpoint({ endpoints }: Api, name: string): Endpoint {
  // Before Elasticsearch 7, names such as `watcher.put_watch` had this prefix.
  const names = endpoints.map((each) => each.name);
  const wanted = names.includes(name) ? name : name.replace(/^xpack\./, "");
  const endpoint = endpoints.find((each) => each.name === wanted);
  if (endpoint) return endpoint;
  const near = suggestName(name, names);
  const advice = near ? `Did you mean ${near.name}?` : "Use raw, with a method and a path.";
  throw new StepFailure(`There is no API named ${name}. ${advice}`);
}

/** Up to Elasticsearch 7 a mapping type could follow the index. The definitions no longer have those paths. */
function listTypedRoutes({ routes }: Endpoint): Route[] {
  return routes.flatMap(({ pattern, methods }) => {
    const [, action, id = ""] = /^\/\{index\}(\/_\w+)(\/\{id\})?$/.exec(pattern) ?? [];
    return action ? [{ pattern: `/{index}/{type}${id}${action === "/_doc" ? "" : action}`, methods }] : [];
  });
}

function listParameters({ pattern }: Route): string[] {
  return splitPath(pattern).flatMap((segment) => parameterName(segment) ?? []);
}

function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll("%2C", ",");
}

function addQuery(path: string, query: [string, string][]): string {
  if (query.length === 0) return path;
  const pairs = query.map(([name, text]) => `${encode(name)}=${encode(text)}`);
  return `${path}${path.includes("?") ? "&" : "?"}${pairs.join("&")}`;
}

const STRING_OR_BRACE = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}]/g;

/** The body of a `do` step: a value, text that holds JSON objects or, for NDJSON, a list of either. */
function compileBody(body: Value, stash: Stash, isNdjson: boolean): string {
  const parts = isNdjson && Array.isArray(body) ? body : [body];
  const lines = parts.flatMap((part) => {
    const value = typeof part === "string" ? stash.readWhole(part) : stash.resolve(part);
    if (value !== undefined) return [toJson(value)];
    return splitDocuments(String(part)).map((document) => resolveDocument(document, stash));
  });
  return `${lines.join("\n")}\n`;
}

/** Puts each object on a line of its own, however YAML folded them. Any other text is sent as it is. */
function splitDocuments(text: string): string[] {
  const documents: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACE)) {
    if (token === "{") depth++;
    if (token !== "}" || --depth !== 0) continue;
    documents.push(text.slice(start, index + 1).trim());
    start = index + 1;
  }
  const isWhole = text.slice(start).trim() === "" && documents.every((document) => document.startsWith("{"));
  return isWhole ? documents.map((document) => document.replace(/[\r\n]/g, " ")) : [text.trimEnd()];
}

/** A document without references keeps its bytes. */
function resolveDocument(document: string, stash: Stash): string {
  if (!document.includes("$")) return document;
  const written = parseJson(document);
  if (written === undefined) return stash.interpolate(document);
  const value = stash.resolve(written);
  return findDifferences(written, value).length === 0 ? document : toJson(value);
}
