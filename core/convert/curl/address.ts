import { withoutCredentialParameters } from "../credentials.ts";
import { baseUrl } from "../outgoing.ts";
import { Unconvertible } from "../unconvertible.ts";
import type { Notes } from "./notes.ts";
import type { Transfer } from "./transfer.ts";

export interface Hosts {
  /** The configured hosts, whose path prefixes are no part of a request. */
  hosts?: readonly string[];
  /** The host that requests go to. */
  host?: string;
}

const variableBase = /^(\$\{\w+\})(?![.:@-])(.*)$/s;
const urlParts = /^(https?:\/\/)?(?:([^/?#]*)@)?([^/?#]*)(.*)$/is;
const authority = /^(?:[\p{L}\d_.${}<>-]+|\[[\da-f:.]+\]|(?=:))(?::(?:\d+|\$\{\w+\}|<[\w-]+>))?$/iu;
const kibanaHost = /:5601$|kibana|\.kb\.|\{KB/i;
const kibanaPath = /^(?:\/[^/?]+){0,3}\/(?:api|internal)\//;
const curlPattern = /(?<![\\$])(?:\[\w+-\w+(?::\d+)?\]|\{[^{}":]*,[^{}":]*\})/;

/** The method and path of the request line that stands for one of a transfer's URLs. */
export function requestLine(url: string, transfer: Transfer, context: Hosts, notes: Notes): [string, string] {
  const { host, rest } = split(url.trim(), transfer, notes);
  const pattern = transfer.expandsPatterns && curlPattern.exec(rest)?.[0];
  if (pattern) notes.add("patterns", pattern);
  let path = rest.replace(/#.*/s, "").replace(/^\/*/, "/");
  if (transfer.expandsPatterns) path = path.replace(/\\([[\]{}])/g, "$1");
  for (const part of transfer.query) path += (path.includes("?") ? "&" : "?") + part;

  const proxied = consoleProxyTarget(path);
  const isMarked = kibanaHost.test(host) || transfer.headers.some(([name]) => /^kbn-/i.test(name));
  const isKibana = !proxied && isMarked && !path.startsWith("/_") && kibanaPath.test(path);
  const known = proxied || isKibana ? undefined : configuredHost(host + path, context);
  if (known) path = (host + path).slice(withoutScheme(known).length).replace(/^\/*/, "/");
  if (known === undefined || known !== context.host) notes.add("hosts", host);

  const [method, target] = proxied ?? [transfer.method, isKibana ? `kbn:${path}` : path];
  const kept = withoutCredentialParameters(target);
  if (kept !== target) notes.add("credentials", "a key in the URL");
  return [method, asTyped(kept)];
}

function split(url: string, transfer: Transfer, notes: Notes): { host: string; rest: string } {
  const [, variable, after = ""] = variableBase.exec(url) ?? [];
  if (variable && after === "" && transfer.method !== "GET")
    throw new Unconvertible(`its whole URL is the variable ${variable}`);
  if (variable) return { host: variable, rest: after };

  const [, scheme, user, host = "", rest = ""] = urlParts.exec(url) ?? [];
  // A stray word, as broken quoting leaves them, must not become a request to the root.
  const isStray = !scheme && rest === "" && !/[.:]|^localhost$/.test(host);
  if (isStray || !authority.test(host))
    throw new Unconvertible("one of its arguments is neither an option nor an HTTP URL");
  if (user !== undefined) notes.add("credentials", "the user and password in the URL");
  return { host, rest };
}

const withoutScheme = (host: string): string => baseUrl(host).replace(/^\w+:\/\//, "");

function configuredHost(address: string, { hosts = [], host }: Hosts): string | undefined {
  return [...(host ? [host] : []), ...hosts]
    .filter((candidate) => `${address.replace(/\?.*/s, "")}/`.startsWith(`${withoutScheme(candidate)}/`))
    .sort((a, b) => withoutScheme(b).length - withoutScheme(a).length)[0];
}

/** A browser's copy of a Console request is a call to the proxy, with the real request in its query. */
function consoleProxyTarget(path: string): [string, string] | undefined {
  const query = /^[^?]*\/api\/console\/proxy\?(.*)$/s.exec(path)?.[1];
  const parameters = new URLSearchParams(query);
  const method = parameters.get("method");
  const target = parameters.get("path");
  return method && target ? [method.toUpperCase(), target.replace(/^(?!kbn:)\/*/, "/")] : undefined;
}

/** Encodes what a request line would read differently: to a cluster, `+` in a query is a space. */
function asTyped(path: string): string {
  return path
    .replace(/\?.*/s, (query) => query.replaceAll("+", "%20"))
    .replace(/[\s\u200b-\u200f\u2060]|(?<!\$)\{(?![\w@])/g, encodeURIComponent);
}
