import { DEFAULT_PREFIXES } from "../../../core/sharing/link.ts";
import { bytesDecoded } from "../../../core/text/url.ts";

export interface Sources {
  ownOrigin: string;
  /** From `LOAD_FROM_ORIGINS`. */
  extraPrefixes: readonly string[];
}

/** Whether `load_from` may read this URL. It is compared part by part, never as a string. */
export function isAllowed(url: URL, { ownOrigin, extraPrefixes }: Sources): boolean {
  if (!["https:", "http:"].includes(url.protocol) || url.username || url.password) return false;
  const segments = decodedSegments(url.pathname);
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
function decodedSegments(path: string): string[] {
  return bytesDecoded(path)
    .split(/[/\\]/)
    .filter((segment) => segment !== "" && segment !== ".");
}
