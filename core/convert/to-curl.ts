import { KIBANA_HEADERS } from "../cluster/host.ts";
import type { WireRequest } from "../language/wire.ts";
import { isCredentialHeader, removeCredentialParameters } from "../sharing/secrets.ts";

/** Linux takes 128 kB in one argument, and a character can need three bytes. */
const LONGEST_ARGUMENT = 30_000;

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Commands for a POSIX shell that send the same bytes. Kibana's address is read from `KIBANA_URL`. */
export function toCurl(requests: readonly WireRequest[], host?: string): string {
  return requests
    .map((request) => `${formatCommand(prepareForCode(request), formatBaseUrl(host))}\n`)
    .join("\n");
}

function formatMethod({ method, body }: WireRequest): string {
  if (method !== "HEAD") return `-X ${method}`;
  // `-X HEAD` alone waits for a body that never comes, and `--head` refuses to send one.
  return body === undefined ? "--head" : "-X HEAD --ignore-content-length -H 'connection: close'";
}

function formatCommand(request: WireRequest, base: string): string {
  const { path, headers, body, isKibana } = request;
  const url = isKibana ? `"$KIBANA_URL"${quote(path)}` : quote(base + path);
  const lines = [`curl ${/[[\]{}]/.test(url) ? "--globoff " : ""}${formatMethod(request)} ${url}`];
  for (const [name, value] of Object.entries(headers)) {
    // To curl, `name:` removes a header and `name;` sends it empty.
    lines.push(`-H ${quote(value === "" ? `${name};` : `${name}: ${value}`)}`);
  }
  if (body !== undefined) {
    // Every line of a body starts with a bracket, so none can end the here-document.
    lines.push(`--data-binary ${body.length > LONGEST_ARGUMENT ? `@- <<'BODY'\n${body}BODY` : quote(body)}`);
  }
  return lines.join(" \\\n  ");
}

/** Removes credentials and adds the headers that Kibana needs. Every language's writer calls it first. */
export function prepareForCode({ method, path, isKibana, headers, body }: WireRequest): WireRequest {
  const kept = Object.fromEntries(Object.entries(headers).filter(([name]) => !isCredentialHeader(name)));
  return {
    method,
    path: removeCredentialParameters(path),
    headers: isKibana ? { ...KIBANA_HEADERS, ...kept } : kept,
    body,
    isKibana,
  };
}

/** A host's URL with its path prefix, and without credentials or a trailing slash. */
export function formatBaseUrl(host = "http://localhost:9200"): string {
  return host.replace(/\/\/[^/]*@/, "//").replace(/\/$/, "");
}
