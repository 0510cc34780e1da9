import { Refusal } from "./errors.ts";
import { type Host, INTERNAL_ORIGIN_HEADER, KIBANA_HEADERS } from "./host.ts";

export interface HeaderRequest {
  isKibana?: boolean | undefined;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** The names that the author wrote, if known, when `headers` also holds those that a browser added. */
  writtenHeaders?: string[] | undefined;
}

/** Headers that frame the message, which the transport sets. */
const FRAMING_HEADERS = ["content-length", "transfer-encoding", "connection", "upgrade", "expect"];

/** Combines a request's headers with the host's headers and credentials. See `PrepareOptions.allowedHeaders`. */
export function prepareHeaders(
  host: Host,
  request: HeaderRequest,
  allowedHeaders: readonly string[] | undefined,
): Record<string, string> {
  const stored = { ...host.headers, ...(request.isKibana && KIBANA_HEADERS) };
  const auth = (request.isKibana && host.kibana?.auth) || host.auth;
  if (auth) stored.authorization = auth;
  if (allowedHeaders) return { ...selectAllowed(request, stored, allowedHeaders), ...stored };

  for (const [name, value] of Object.entries(request.headers)) {
    if (FRAMING_HEADERS.includes(name)) refuseHeader(`Searchpad sets the ${name} header itself. Remove it.`);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) {
      refuseHeader(`The ${name} header holds a character that HTTP cannot carry.`);
    }
  }
  return { ...stored, ...request.headers };
}

/** A header that the author wrote is refused if it cannot be sent. Any other is dropped. */
function selectAllowed(
  { isKibana, headers, writtenHeaders }: HeaderRequest,
  stored: Record<string, string>,
  configured: readonly string[],
): Record<string, string> {
  const allowed = isKibana ? [...new Set([...configured, INTERNAL_ORIGIN_HEADER])] : configured;
  for (const name of writtenHeaders ?? []) {
    if (isKibana && Object.hasOwn(KIBANA_HEADERS, name)) continue;
    if (!allowed.includes(name)) {
      refuseHeader(
        `A request cannot set the header ${name}. Remove it, or add it to REQUEST_HEADERS. Allowed now: ${allowed.join(", ")}.`,
      );
    }
    if (Object.hasOwn(stored, name)) {
      refuseHeader(`This host is configured with its own ${name} header. Remove yours.`);
    }
  }
  const isBrowserDefault = (name: string): boolean =>
    name === "accept" && writtenHeaders?.includes(name) === false;
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => allowed.includes(name) && !isBrowserDefault(name)),
  );
}

function refuseHeader(message: string): never {
  throw new Refusal(400, "header_not_allowed", message);
}

function base64(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}

/** The Authorization header for a user and password, in UTF-8 as clusters read it. Throws an Error that says what to correct. */
export function basicAuthorization(user: string, password: string): string {
  const name = user.trim();
  if (name === "") throw new Error("Enter the user's name.");
  if (name.includes(":")) throw new Error("A user's name cannot hold a colon.");
  return `Basic ${base64(`${name}:${password}`)}`;
}

/** The Authorization header for an encoded key, or for `id:key`. Throws an Error that says what to correct. */
export function apiKeyAuthorization(typed: string): string {
  const key = typed.trim().replace(/^(authorization:\s*)?apikey\s+/i, "");
  if (/^[^\s:]+:[^\s:]+$/.test(key)) return `ApiKey ${base64(key)}`;
  if (/^[\w+/=-]+$/.test(key)) return `ApiKey ${key}`;
  throw new Error('Enter the "encoded" value of the API key, or its id and key as id:key.');
}
