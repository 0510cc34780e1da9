import type { WireRequest } from "../language/wire.ts";
import { baseUrl, outgoing } from "./outgoing.ts";

/** Linux takes 128 kB in one argument, and a character can need three bytes. */
const LONGEST_ARGUMENT = 30_000;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Commands for a POSIX shell that send the same bytes. Kibana's address is read from `KIBANA_URL`. */
export function toCurl(requests: readonly WireRequest[], host?: string): string {
  return requests.map((request) => `${command(outgoing(request), baseUrl(host))}\n`).join("\n");
}

function methodOptions({ method, body }: WireRequest): string {
  if (method !== "HEAD") return `-X ${method}`;
  // `-X HEAD` alone waits for a body that never comes, and `--head` refuses to send one.
  return body === undefined ? "--head" : "-X HEAD --ignore-content-length -H 'connection: close'";
}

function command(request: WireRequest, base: string): string {
  const { path, headers, body, isKibana } = request;
  const url = isKibana ? `"$KIBANA_URL"${quoted(path)}` : quoted(base + path);
  const lines = [`curl ${/[[\]{}]/.test(url) ? "--globoff " : ""}${methodOptions(request)} ${url}`];
  for (const [name, value] of Object.entries(headers)) {
    // To curl, `name:` removes a header and `name;` sends it empty.
    lines.push(`-H ${quoted(value === "" ? `${name};` : `${name}: ${value}`)}`);
  }
  if (body !== undefined) {
    // Every line of a body starts with a bracket, so none can end the here-document.
    lines.push(`--data-binary ${body.length > LONGEST_ARGUMENT ? `@- <<'BODY'\n${body}BODY` : quoted(body)}`);
  }
  return lines.join(" \\\n  ");
}
