import { parseTarget, type Target } from "../../api/router.ts";
import { removeCredentialParameters } from "../../sharing/secrets.ts";
import { withoutQuery } from "../../text/url.ts";
import { ConversionError, type Notes, UNCLOSED_QUOTE } from "../notes.ts";
import { formatBaseUrl } from "../to-curl.ts";
import type { Transfer } from "./transfer.ts";

export interface Hosts {
  /** The configured hosts, whose path prefixes are no part of a request. */
  hosts?: readonly string[];
  /** The host that requests go to. */
  host?: string;
}

export interface RequestLine extends Target {
  method: string;
}

type UrlSettings = Pick<Transfer, "method" | "headers" | "query" | "expandsPatterns">;

const variableBase = /^(\$\{\w+\})(?![.:@-])(.*)$/s;
const urlParts = /^(https?:\/\/)?(?:([^/?#]*)@)?([^/?#]*)(.*)$/is;
const authority = /^(?:[\p{L}\d_.${}<>-]+|\[[\da-f]*:[\da-f:.]+\]|(?=:))(?::(?:\d+|\$\{\w+\}|<[\w-]+>))?$/iu;
const kibanaHost = /:5601$|kibana|\.kb\.|\{KB/i;
const kibanaPath = /^(?:\/[^/?]+){0,3}\/(?:api|internal)\//;
const curlPattern = /(?<![\\$])(?:\[\w+-\w+(?::\d+)?\]|\{[^{}":,]*,[^{}":]*\})/;
const NOT_A_URL = "one of its arguments is neither an option nor an HTTP URL";

/**
 * Broken quoting leaves words such as `application/json` and `query.json`, which curl would take for URLs.
 * Without their host they would be requests to the user's cluster, so each URL must plainly be one.
 */
export function refuseStrayWords({ urls, method }: Transfer): void {
  const parts = urls.map((url) => urlParts.exec(url.trim()) ?? []);
  const isOneHost = new Set(parts.map(([, , , host]) => host)).size === 1;
  for (const [url = "", scheme, , host = "", rest = ""] of parts) {
    // Two quotes that are each left open close each other, with the lines between them.
    if (url.includes("\n")) throw new ConversionError(UNCLOSED_QUOTE);
    if (/^[‘’“”]|^[^?]*[‘’“”]$/.test(url)) throw new ConversionError("it has typographic quotes");
    if (scheme || variableBase.test(url)) continue;
    const isAddress = /:(?:\d+|\$\{\w+\}|<[\w-]+>)$|^localhost$|^\d+(?:\.\d+){3}$/.test(host);
    const isName = /[\p{L}\d]/u.test(host);
    const isLoneRead = urls.length === 1 && (method === "GET" || method === "HEAD");
    const isUrl =
      rest === ""
        ? (isAddress && isOneHost) || (isLoneRead && isName && host.includes("."))
        : isAddress || (isName && isOneHost);
    if (!isUrl) throw new ConversionError(NOT_A_URL);
  }
}

/** The request line for one of a transfer's URLs. */
export function convertUrl(url: string, transfer: UrlSettings, context: Hosts, notes: Notes): RequestLine {
  const { host, rest } = split(url.trim(), transfer, notes);
  const pattern = transfer.expandsPatterns && curlPattern.exec(rest)?.[0];
  if (pattern) notes.add("patterns", pattern);
  let path = rest.replace(/#.*/s, "").replace(/^\/*/, "/");
  if (transfer.expandsPatterns) path = path.replace(/\\([[\]{}])/g, "$1");
  if (transfer.query.length > 0) path += (path.includes("?") ? "&" : "?") + transfer.query.join("&");

  const proxied = readProxyCall(path);
  const isMarked = kibanaHost.test(host) || transfer.headers.some(([name]) => /^(?:kbn|osd)-/i.test(name));
  const isKibana = !proxied && isMarked && !path.startsWith("/_") && kibanaPath.test(path);
  const known = proxied || isKibana ? undefined : findConfiguredHost(host + path, context);
  if (known) path = (host + path).slice(removeScheme(known).length).replace(/^\/*/, "/");
  if (known === undefined || known !== context.host) notes.add("hosts", host);

  const request = proxied ?? { method: transfer.method, path, isKibana };
  const kept = removeCredentialParameters(request.path);
  if (kept !== request.path) notes.add("credentials", "a key in the URL");
  return { ...request, path: encodeForRequestLine(kept) };
}

function split(url: string, transfer: UrlSettings, notes: Notes): { host: string; rest: string } {
  const [, variable, after = ""] = variableBase.exec(url) ?? [];
  if (variable && after === "" && transfer.method !== "GET")
    throw new ConversionError(`its whole URL is the variable ${variable}`);
  if (variable) return { host: variable, rest: after };

  const [, , user, host = "", rest = ""] = urlParts.exec(url) ?? [];
  if (!authority.test(host)) throw new ConversionError(NOT_A_URL);
  if (user !== undefined) notes.add("credentials", "the user and password in the URL");
  return { host, rest };
}

const removeScheme = (host: string): string => formatBaseUrl(host).replace(/^\w+:\/\//, "");

function findConfiguredHost(address: string, { hosts = [], host }: Hosts): string | undefined {
  return [...(host ? [host] : []), ...hosts]
    .filter((candidate) => `${withoutQuery(address)}/`.startsWith(`${removeScheme(candidate)}/`))
    .sort((a, b) => removeScheme(b).length - removeScheme(a).length)[0];
}

/** A browser's copy of a Console request is a call to the proxy, with the real request in its query. */
function readProxyCall(path: string): RequestLine | undefined {
  const query = /^[^?]*\/api\/console\/proxy\?(.*)$/s.exec(path)?.[1];
  const parameters = new URLSearchParams(query);
  const method = parameters.get("method");
  const url = parameters.get("path");
  if (!method || !url) return undefined;
  const target = parseTarget(url);
  return { ...target, method: method.toUpperCase(), path: target.path.replace(/^\/*/, "/") };
}

/** Encodes what a request line would read differently: to a cluster, `+` in a query is a space. */
function encodeForRequestLine(path: string): string {
  return path
    .replace(/\?.*/s, (query) => query.replaceAll("+", "%20"))
    .replace(/[\s\u200b-\u200f\u2060]|(?<!\$)\{(?![\w@])/g, encodeURIComponent);
}
