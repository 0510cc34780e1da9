import type { Endpoint } from "../../../core/api/api.ts";
import type { Route, Target } from "../../../core/api/router.ts";
import { suggestName } from "../../../core/assist/lint/spelling.ts";
import { encodeUrl } from "../../../core/language/url.ts";
import { selectApi } from "../../../definitions/api.ts";
import { StepFailure } from "../run/step-failure.ts";
import { toText, type Value, type ValueMap } from "../run/value.ts";

const { endpoints } = selectApi();

interface Address extends Target {
  method: string;
}

const PLACEHOLDER = /\{([\w-]+)\}/g;
const BY_NAME = new Map(endpoints.map((endpoint) => [endpoint.name, endpoint]));

/** Where a call of an API goes. Parameters that the path has no place for make the query. */
export function addressOf(api: string, parameters: ValueMap, hasBody: boolean): Address {
  const given = Object.entries(parameters).filter(([, value]) => value !== null);
  const texts = new Map(given.map(([name, value]) => [name, listed(value)]));
  if (api === "raw") return rawAddress(texts);

  const endpoint = endpointNamed(api);
  const routes = texts.has("type") ? [...endpoint.routes, ...typedRoutes(endpoint)] : endpoint.routes;
  const [route] = routes
    .filter((route) => namesIn(route).every((name) => texts.get(name)))
    .sort((left, right) => namesIn(right).length - namesIn(left).length);
  if (!route) {
    const patterns = endpoint.routes.map(({ pattern }) => pattern).join(" or ");
    throw new StepFailure(`${api} lacks a parameter of its path, which is ${patterns}.`);
  }
  const path = route.pattern.replace(PLACEHOLDER, (_, name: string) => encoded(texts.get(name) ?? ""));
  const inPath = routes.flatMap(namesIn);
  const query = [...texts].filter(
    ([name, text]) => !namesIn(route).includes(name) && (text !== "" || !inPath.includes(name)),
  );
  const method = route.methods.find((method) => !hasBody || method !== "GET") ?? "GET";
  return { method, path: withQuery(path, query) };
}

function rawAddress(texts: Map<string, string>): Address {
  const path = texts.get("path");
  const method = texts.get("method")?.toUpperCase() ?? "GET";
  if (path === undefined) throw new StepFailure("raw needs a path.");
  if (!/^[A-Z]+$/.test(method)) throw new StepFailure(`raw needs a method such as GET, not "${method}".`);
  const query = [...texts].filter(([name]) => name !== "method" && name !== "path");
  const target = encodeUrl(path);
  return { method, ...target, path: withQuery(target.path, query) };
}

function endpointNamed(api: string): Endpoint {
  // Before Elasticsearch 7, names such as `watcher.put_watch` had this prefix.
  const endpoint = BY_NAME.get(api) ?? BY_NAME.get(api.replace(/^xpack\./, ""));
  if (endpoint) return endpoint;
  const near = suggestName(api, BY_NAME.keys());
  const advice = near ? `Did you mean ${near.name}?` : "Use raw, with a method and a path.";
  throw new StepFailure(`There is no API named ${api}. ${advice}`);
}

/** Up to Elasticsearch 7 a mapping type could follow the index. The definitions no longer have those paths. */
function typedRoutes({ routes }: Endpoint): Route[] {
  return routes.flatMap(({ pattern, methods }) => {
    const [, action, id = ""] = /^\/\{index\}(\/_\w+)(\/\{id\})?$/.exec(pattern) ?? [];
    return action ? [{ pattern: `/{index}/{type}${id}${action === "/_doc" ? "" : action}`, methods }] : [];
  });
}

function namesIn({ pattern }: Route): string[] {
  return [...pattern.matchAll(PLACEHOLDER)].map(([, name = ""]) => name);
}

function listed(value: Value): string {
  return Array.isArray(value) ? value.map(toText).join(",") : toText(value);
}

function encoded(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll("%2C", ",");
}

function withQuery(path: string, query: [string, string][]): string {
  if (query.length === 0) return path;
  const pairs = query.map(([name, text]) => `${encoded(name)}=${encoded(text)}`);
  return `${path}${path.includes("?") ? "&" : "?"}${pairs.join("&")}`;
}
