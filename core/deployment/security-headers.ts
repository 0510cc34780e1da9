import { DEFAULT_PREFIXES } from "../sharing/link.ts";

type HeaderValues = Readonly<Record<string, string>>;

const COMMON_HEADERS: HeaderValues = {
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "referrer-policy": "same-origin",
  "strict-transport-security": "max-age=31536000",
  "permissions-policy": "camera=(), microphone=(), geolocation=(), payment=(), usb=()",
};

/** Scripts that documentation sites load. They hold no data, and a module needs CORS to cross origins. */
const EMBEDDABLE_PATHS = ["/embed.js", "/assets/*"];

/** Cloudflare's limit for a `_headers` file. */
const MAX_RULES = 100;

/**
 * For every response except the page and its files. Whatever type it claims, a browser runs nothing in
 * it. There is no opener policy, because a browser refuses to show a sandboxed document that has one.
 */
export const DATA_HEADERS: HeaderValues = {
  ...COMMON_HEADERS,
  "content-security-policy": "sandbox; default-src 'none'",
  "cross-origin-resource-policy": "same-origin",
};

/** For the page and its files. `extraPrefixes` are the URLs of `LOAD_FROM_ORIGINS`. */
export function pageHeaders(extraPrefixes: readonly string[] = []): HeaderValues {
  const sources = new Set([...DEFAULT_PREFIXES, ...extraPrefixes].map(formatSource));
  const directives = [
    "default-src 'none'",
    "script-src 'self'",
    // CodeMirror writes its themes into a style element, and draws its underlines with data: images.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    `connect-src 'self' ${[...sources].join(" ")}`,
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  return {
    ...COMMON_HEADERS,
    "content-security-policy": directives.join("; "),
    "cross-origin-opener-policy": "same-origin",
  };
}

/**
 * The `_headers` file, which covers the files that Cloudflare serves without running the Worker. Browsers keep
 * `hashedPaths` for a year. Each has its own rule, because a pattern would also match a file of another
 * release, and a browser would cache the page that is served in its place.
 */
export function formatHeadersFile(hashedPaths: readonly string[]): string {
  const rule = (path: string, headers: HeaderValues): string =>
    [path, ...Object.entries(headers).map(([name, value]) => `  ${name}: ${value}`), ""].join("\n");
  const embeddable = EMBEDDABLE_PATHS.map((path) => rule(path, { "access-control-allow-origin": "*" }));
  const kept = hashedPaths.map((path) => rule(path, { "cache-control": "max-age=31536000, immutable" }));
  return [rule("/*", pageHeaders()), ...embeddable, ...kept].slice(0, MAX_RULES).join("\n");
}

/** A policy cannot spell an IPv6 address or a name with an underscore, so those are allowed by their port. */
function formatSource(prefix: string): string {
  const { protocol, hostname, port } = new URL(prefix);
  const host = /^[a-z0-9.-]+$/.test(hostname) ? hostname : "*";
  return `${protocol}//${host}${port && `:${port}`}`;
}
