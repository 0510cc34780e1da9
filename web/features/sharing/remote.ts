import { decodeText } from "../../../core/language/decode.ts";
import { describeError } from "../../../core/text/wording.ts";
import { isAllowed, type Sources } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";

const MAX_MEGABYTES = 10;
const TIMEOUT_SECONDS = 30;
/** GitHub answers 403 when its rate limit is spent. */
const PASSING_STATUSES = [403, 408, 429];

/** The text of the file at an allowed URL. The request carries no cookie and no referrer. */
export async function fetchText(url: URL, sources: Sources): Promise<string> {
  if (url.username || url.password) {
    throw new Error("This link was not opened: its URL holds a user name or password. Use one without.");
  }
  if (!isAllowed(url, sources)) throw notAllowed("it points to", url);

  const finished = new AbortController();
  const timer = setTimeout(() => finished.abort(), TIMEOUT_SECONDS * 1000);
  try {
    const response = await fetch(url, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      headers: url.host === "api.github.com" ? { accept: "application/vnd.github.raw" } : {},
      signal: finished.signal,
    }).catch((cause: unknown) => interrupted(url, cause));
    // A page cannot see where a redirect leads until it has been followed.
    const finalUrl = new URL(response.url);
    if (!isAllowed(finalUrl, sources)) throw notAllowed("it redirects to", finalUrl);
    return await textOf(response, url);
  } finally {
    clearTimeout(timer);
    finished.abort();
  }
}

async function textOf(response: Response, url: URL): Promise<string> {
  if (!response.ok) {
    const message = `This link did not open: ${nameOf(url)} answered with status ${response.status}.`;
    const mayPass = response.status >= 500 || PASSING_STATUSES.includes(response.status);
    throw mayPass
      ? new PassingFailure(message)
      : new Error(`${message} Check that the file exists and is public.`);
  }
  const bytes = await boundedBytes(response, url);
  const text = decoded(bytes, url);
  if (response.headers.get("content-type")?.startsWith("text/html") && /^\s*</.test(text)) {
    throw new Error(`This link did not open: ${nameOf(url)} is a web page. Link to the raw file instead.`);
  }
  return text;
}

async function boundedBytes(response: Response, url: URL): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = response.body?.getReader();
  let size = 0;
  for (;;) {
    const chunk = await reader?.read().catch((cause: unknown) => interrupted(url, cause));
    if (!chunk || chunk.done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    size += chunk.value.length;
    if (size > MAX_MEGABYTES * 1024 * 1024) {
      throw new Error(`This link is too large: ${nameOf(url)} is over the limit of ${MAX_MEGABYTES} MiB.`);
    }
    chunks.push(chunk.value);
  }
}

function decoded(bytes: Uint8Array, url: URL): string {
  try {
    return decodeText(bytes);
  } catch (cause) {
    throw new Error(`This link did not open: ${nameOf(url)} cannot be read. ${describeError(cause)}`, {
      cause,
    });
  }
}

function interrupted(url: URL, cause: unknown): never {
  const reason =
    cause instanceof DOMException
      ? `took more than ${TIMEOUT_SECONDS} seconds`
      : "could not be fetched. You may be offline, the site may not let other sites read it (CORS), or it may redirect to one that is not an allowed source";
  throw new PassingFailure(`This link did not open: ${nameOf(url)} ${reason}.`, { cause });
}

function notAllowed(relation: string, url: URL): Error {
  return new Error(
    `This link was not opened: ${relation} ${nameOf(url)}, which is not an allowed source. Whoever hosts Searchpad can allow other sites with LOAD_FROM_ORIGINS.`,
  );
}

/** Without the query, which can hold a token. */
function nameOf(url: URL): string {
  const name = `${url.protocol}//${url.host}${url.pathname}`;
  return name.length > 120 ? `${name.slice(0, 120)}…` : name;
}
