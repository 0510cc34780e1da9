import * as v from "valibot";
import { decodeByteEscapes, parseHttpUrl } from "../text/url.ts";

/** A cluster or its Kibana. */
export interface Server {
  /** Normalised: it has a trailing slash and no credentials. */
  url: string;
  /** The stored credentials, as the value of an Authorization header. */
  auth?: string | undefined;
}

export interface Host extends Server {
  /** Names the host in what is stored. It is the URL, except for the sandbox, whose port changes at each start. */
  id: string;
  name?: string;
  /** Sent with every request, by lower-case name. */
  headers: Record<string, string>;
  /** If it has no `auth` of its own, it gets the host's. */
  kibana?: Server;
  readOnly?: boolean;
  proxyFilter?: RegExp[];
  /** In milliseconds. */
  timeout?: number;
}

/** Sent with every `kbn:` request. Kibana refuses a write without the first, and Dashboards without the second. */
export const KIBANA_HEADERS: Readonly<Record<string, string>> = { "kbn-xsrf": "true", "osd-xsrf": "true" };

/** Opens Kibana's internal APIs. Any `kbn:` request may set it, and it is sent only when its author wrote it. */
export const INTERNAL_ORIGIN_HEADER = "x-elastic-internal-origin";

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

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
        v.pipe(text, v.regex(HEADER_NAME, "has a key that is not a header name")),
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

const listedTwice = "an earlier entry has the same URL, so this one's settings could never apply";

/** Reads ES_HOSTS. Throws an Error that names the invalid entry and never quotes a value. */
export function parseHosts(value: string): Host[] {
  const hosts = new Map<string, Host>();
  for (const [index, entry] of listEntries(value.trim()).entries()) {
    try {
      const host = parseEntry(entry);
      if (hosts.has(host.url) && typeof entry !== "string") throw new Error(listedTwice);
      const earlier = hosts.get(host.url) ?? host;
      if (earlier.auth !== host.auth) throw new Error(listedTwice);
      hosts.set(host.url, earlier);
    } catch (error) {
      throw new Error(`ES_HOSTS, entry ${index + 1}: ${(error as Error).message}.`);
    }
  }
  return [...hosts.values()];
}

/** The form in which hosts are compared, or undefined when the value is not an HTTP URL. */
export function normaliseHostUrl(value: string): string | undefined {
  const url = parseHttpUrl(value.trim());
  return url && `${url.origin}${url.pathname.replace(/\/?$/, "/")}${url.search}${url.hash}`;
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

  const server = parseServer(url, "the URL");
  const { authorization, ...headers } = Object.fromEntries(
    Object.entries(givenHeaders).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const [auth, second] = [server.auth, apiKey && `ApiKey ${apiKey}`, authorization].filter(Boolean);
  if (second)
    throw new Error('give only one of user:password in the URL, "apiKey" and an authorization header');

  const host: Host = { id: server.url, url: server.url, auth, headers, ...settings };
  if (proxyFilter) host.proxyFilter = proxyFilter.map(parseFilter);
  if (kibana !== undefined) host.kibana = parseServer(kibana, '"kibana"');
  return host;
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const key = issue.path?.[0]?.key;
  if (typeof key !== "string" || !/^\w+$/.test(key)) return issue.message;
  if (issue.type !== "strict_object") return `"${key}" ${issue.message}`;
  return `"${key}" is ${key === "url" ? "missing" : "not a setting"}; ${issue.message}`;
}

function parseServer(value: string, subject: string): Server {
  const url = normaliseHostUrl(value);
  // An "@" that survives parsing means that part of a password was taken for the path, and would be shown.
  if (url === undefined || /[?#@]/.test(url)) {
    throw new Error(
      `${subject} must look like https://user:password@example.com:9200, with no query; percent-encode any , / ? or # in a password`,
    );
  }
  const { username, password } = new URL(value.trim());
  if (username === "" && password === "") return { url };
  const bytes = decodeByteEscapes(`${username}:${password}`);
  return { url, auth: `Basic ${btoa(bytes)}` };
}

function parseFilter(source: string, index: number): RegExp {
  try {
    return new RegExp(source);
  } catch {
    throw new Error(`item ${index + 1} of "proxyFilter" is not a valid regular expression`);
  }
}
