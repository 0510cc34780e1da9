import { decodeText } from "../../../core/language/decode.ts";
import { DEFAULT_PREFIXES } from "../../../core/sharing/link.ts";
import { decodeByteEscapes } from "../../../core/text/url.ts";
import { describeError } from "../../../core/text/wording.ts";
import { RetryableError } from "./links.ts";

const MAX_MEGABYTES = 10;
const TIMEOUT_SECONDS = 30;
/** GitHub responds with 403 when its rate limit is spent. */
const RETRYABLE_STATUSES = [403, 408, 429];

export interface Sources {
  ownOrigin: string;
  /** From `LOAD_FROM_ORIGINS`. */
  extraPrefixes: readonly string[];
}

/** The text of the file at an allowed URL. The request carries no cookie and no referrer. */
export async function fetchText(url: URL, sources: Sources): Promise<string> {
  if (url.username || url.password) {
    throw new Error("This link was not opened: its URL holds a user name or password. Use one without.");
  }
  if (!isAllowed(url, sources)) throw createSourceError("it points to", url);

  const finished = new AbortController();
  const timer = setTimeout(() => finished.abort(), TIMEOUT_SECONDS * 1000);
  try {
    const response = await fetch(url, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      headers: url.host === "api.github.com" ? { accept: "application/vnd.github.raw" } : {},
      signal: finished.signal,
    }).catch((cause: unknown) => throwNetworkError(url, cause));
    // A page cannot see where a redirect leads until it has been followed.
    const finalUrl = new URL(response.url);
    if (!isAllowed(finalUrl, sources)) throw createSourceError("it redirects to", finalUrl);
    return await readText(response, url);
  } finally {
    clearTimeout(timer);
    finished.abort();
  }
}

async function readText(response: Response, url: URL): Promise<string> {
  if (!response.ok) {
    const message = describeFailure(url, `responded with status ${response.status}.`);
    const isRetryable = response.status >= 500 || RETRYABLE_STATUSES.includes(response.status);
    throw isRetryable
      ? new RetryableError(message)
      : new Error(`${message} Check that the file exists and is public.`);
  }
  const bytes = await readBytes(response, url);
  const text = decodeFile(bytes, url);
  if (response.headers.get("content-type")?.startsWith("text/html") && /^\s*</.test(text)) {
    throw new Error(describeFailure(url, "is a web page. Link to the raw file instead."));
  }
  return text;
}

async function readBytes(response: Response, url: URL): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = response.body?.getReader();
  let size = 0;
  for (;;) {
    const chunk = await reader?.read().catch((cause: unknown) => throwNetworkError(url, cause));
    if (!chunk || chunk.done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    size += chunk.value.length;
    if (size > MAX_MEGABYTES * 1024 * 1024) {
      throw new Error(
        `This link is too large: ${describeUrl(url)} is over the limit of ${MAX_MEGABYTES} MiB.`,
      );
    }
    chunks.push(chunk.value);
  }
}

function decodeFile(bytes: Uint8Array, url: URL): string {
  try {
    return decodeText(bytes);
  } catch (cause) {
    throw new Error(describeFailure(url, `cannot be read. ${describeError(cause)}`), { cause });
  }
}

function throwNetworkError(url: URL, cause: unknown): never {
  const reason =
    cause instanceof DOMException
      ? `took more than ${TIMEOUT_SECONDS} seconds`
      : "could not be fetched. You may be offline, the site may not let other sites read it (CORS), or it may redirect to one that is not an allowed source";
  throw new RetryableError(describeFailure(url, `${reason}.`), { cause });
}

function createSourceError(relation: string, url: URL): Error {
  return new Error(
    `This link was not opened: ${relation} ${describeUrl(url)}, which is not an allowed source. Whoever hosts Searchpad can allow other sites with LOAD_FROM_ORIGINS.`,
  );
}

function describeFailure(url: URL, reason: string): string {
  return `This link did not open: ${describeUrl(url)} ${reason}`;
}

/** Leaves out the query, which can hold a token. */
function describeUrl(url: URL): string {
  const name = `${url.protocol}//${url.host}${url.pathname}`;
  return name.length > 120 ? `${name.slice(0, 120)}…` : name;
}

/** Whether `load_from` may read this URL. It is compared part by part, never as a string. */
export function isAllowed(url: URL, { ownOrigin, extraPrefixes }: Sources): boolean {
  if (!["https:", "http:"].includes(url.protocol) || url.username || url.password) return false;
  const segments = decodeSegments(url.pathname);
  if (segments.includes("..")) return false;
  if (url.origin === ownOrigin) return segments[0]?.toLowerCase() !== "api";
  return [...DEFAULT_PREFIXES, ...extraPrefixes].some((prefix) => isUnder(url, prefix));
}

function isUnder(url: URL, prefix: string): boolean {
  if (!URL.canParse(prefix)) return false;
  const { origin, pathname } = new URL(prefix);
  return url.origin === origin && `${url.pathname}/`.startsWith(pathname.replace(/\/?$/, "/"));
}

/** The path as a server that decodes before it routes would see it. */
function decodeSegments(path: string): string[] {
  return decodeByteEscapes(path)
    .split(/[/\\]/)
    .filter((segment) => segment !== "" && segment !== ".");
}
