import * as v from "valibot";
import { bytesDecoded, parseUrl } from "../text/url.ts";

export interface Host {
  /** Normalised: a trailing slash and no credentials. */
  url: string;
  name?: string;
  /** Sent with every request. Names are lower case; stored credentials are in `authorization`. */
  headers: Record<string, string>;
  /** Normalised like `url`. */
  kibana?: string;
  /** Set when the Kibana URL has credentials of its own, which then replace the host's. */
  kibanaAuthorization?: string;
  readOnly?: boolean;
  proxyFilter?: RegExp[];
  timeout?: number;
}

/** Sent with every `kbn:` request. Kibana refuses a write without the first, and Dashboards without the second. */
export const KIBANA_HEADERS: Readonly<Record<string, string>> = { "kbn-xsrf": "true", "osd-xsrf": "true" };

/** Opens Kibana's internal APIs. Any `kbn:` request may set it, and it is sent only when its author wrote it. */
export const INTERNAL_ORIGIN_HEADER = "x-elastic-internal-origin";

export const headerNamePattern = /^[\w!#$%&'*+.^`|~-]+$/;

// Every check has a message of its own, because the library's messages quote the value, which may be a secret.
const text = v.string("must be a string");
const headerValue = v.pipe(text, v.regex(/^[\t\x20-\x7e]+$/, "must be printable ASCII on one line"));
const milliseconds = "must be a whole number of milliseconds, from 1 to 2147483647";
const entrySchema = v.strictObject(
  {
    url: text,
    name: v.optional(text),
    apiKey: v.optional(headerValue),
    headers: v.optional(
      v.record(
        v.pipe(text, v.regex(headerNamePattern, "has a key that is not a header name")),
        headerValue,
        "must be an object of names and values",
      ),
    ),
    kibana: v.optional(text),
    readOnly: v.optional(v.boolean("must be true or false")),
    proxyFilter: v.optional(v.array(text, "must be a list of regular expressions")),
    timeout: v.optional(
      v.pipe(
        v.number(milliseconds),
        v.integer(milliseconds),
        v.minValue(1, milliseconds),
        v.maxValue(2 ** 31 - 1, milliseconds),
      ),
    ),
  },
  'a host is a URL, or an object with "url" and any of name, apiKey, headers, kibana, readOnly, proxyFilter and timeout',
);

/** Reads ES_HOSTS. Throws an Error that names the entry at fault and never quotes a value. */
export function parseHosts(value: string): Host[] {
  const hosts = new Map<string, Host>();
  for (const [index, entry] of listEntries(value.trim()).entries()) {
    try {
      const host = parseEntry(entry);
      if (hosts.has(host.url) && typeof entry !== "string") throw new Error(listedTwice);
      const earlier = hosts.get(host.url) ?? host;
      if (earlier.headers.authorization !== host.headers.authorization) throw new Error(listedTwice);
      hosts.set(host.url, earlier);
    } catch (error) {
      throw new Error(`ES_HOSTS, entry ${index + 1}: ${(error as Error).message}.`);
    }
  }
  return [...hosts.values()];
}

const listedTwice = "an earlier entry has the same URL, so this one's settings could never apply";

/** The form in which hosts are compared, or undefined when the value is not an HTTP URL. */
export function normaliseHostUrl(value: string): string | undefined {
  const url = parseUrl(value.trim());
  if (url?.protocol !== "http:" && url?.protocol !== "https:") return undefined;
  return `${url.origin}${url.pathname.replace(/\/?$/, "/")}${url.search}${url.hash}`;
}

function listEntries(value: string): unknown[] {
  if (!/^[[{]/.test(value)) return value.split(",").filter((entry) => entry.trim() !== "");
  try {
    return [JSON.parse(value)].flat();
  } catch {
    throw new Error("ES_HOSTS starts like JSON but is not valid JSON. Check its quotes and commas.");
  }
}

function parseEntry(entry: unknown): Host {
  const result = v.safeParse(entrySchema, typeof entry === "string" ? { url: entry } : entry);
  if (!result.success) throw new Error(describeIssue(result.issues[0]));
  const { url, apiKey, headers: givenHeaders = {}, kibana, proxyFilter, ...settings } = result.output;

  const address = parseAddress(url, "the URL");
  const headers = Object.fromEntries(
    Object.entries(givenHeaders).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const credentials = [address.authorization, apiKey && `ApiKey ${apiKey}`, headers.authorization];
  const [authorization, second] = credentials.filter(Boolean);
  if (second)
    throw new Error('give only one of user:password in the URL, "apiKey" and an authorization header');
  if (authorization) headers.authorization = authorization;

  const host: Host = { url: address.url, headers, ...settings };
  if (proxyFilter) host.proxyFilter = proxyFilter.map(parseFilter);
  if (kibana === undefined) return host;
  const kibanaAddress = parseAddress(kibana, '"kibana"');
  return { ...host, kibana: kibanaAddress.url, kibanaAuthorization: kibanaAddress.authorization };
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const key = issue.path?.[0]?.key;
  if (typeof key !== "string" || !/^\w+$/.test(key)) return issue.message;
  if (issue.type !== "strict_object") return `"${key}" ${issue.message}`;
  return `"${key}" is ${key === "url" ? "missing" : "not a setting"}; ${issue.message}`;
}

function parseAddress(value: string, subject: string): { url: string; authorization?: string } {
  const url = normaliseHostUrl(value);
  // An "@" that survives parsing means that part of a password was taken for the path, and would be shown.
  if (url === undefined || /[?#@]/.test(url)) {
    throw new Error(
      `${subject} must look like https://user:password@example.com:9200, with no query; percent-encode any , / ? or # in a password`,
    );
  }
  const { username, password } = new URL(value.trim());
  if (username === "" && password === "") return { url };
  const bytes = bytesDecoded(`${username}:${password}`);
  return { url, authorization: `Basic ${btoa(bytes)}` };
}

function parseFilter(source: string, index: number): RegExp {
  try {
    return new RegExp(source);
  } catch {
    throw new Error(`item ${index + 1} of "proxyFilter" is not a valid regular expression`);
  }
}
