import { blanks } from "./grammar/characters.ts";
import { errorAt, type Problem, replacement } from "./problem.ts";
import type { Range } from "./source.ts";

const origin = /^(?:(?!kbn:)[a-z][a-z\d+.-]*:\/\/[^/?]*|(?:localhost|\d+(?:\.\d+){3}):\d+(?=[/?]|$))/i;
const space = new RegExp(`[${blanks}\\r\\n]`);
const dotSegment = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i;
const dateMath = /(?:<|%3C)[^<>]*?(?:>|%3E)/gi;
const unsafeInPath = /%(?![\da-f]{2})|[^\w%.~!$&'()*,;=:@/-]+/gi;
const unsafeInQuery = /%(?![\da-f]{2})|[^\w%.~!$&()*,=:@/?-]+/gi;

function percentEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll("'", "%27");
}

function split(url: string): { prefix: string; path: string; query: string } {
  const prefix = url.startsWith("kbn:") ? "kbn:" : "";
  const queryFrom = url.includes("?") ? url.indexOf("?") : url.length;
  return { prefix, path: url.slice(prefix.length, queryFrom), query: url.slice(queryFrom) };
}

/** A URL as typed, with its variables inserted, as it goes on the wire: starting with `/` or `kbn:/`. */
export function encodeUrl(url: string): string {
  const { prefix, path, query } = split(url);
  const encodedPath = path
    .replace(/^\/+/, "")
    .replace(dateMath, (name) => name.replaceAll("/", "%2F"))
    .replace(unsafeInPath, percentEncode);
  return `${prefix}/${encodedPath}${query.replace(unsafeInQuery, percentEncode)}`;
}

/** Why a URL cannot be sent. `url` has its variables inserted; `typed` is what stands at `range`. */
export function urlError(url: string, typed: string, range: Range): Problem | undefined {
  const isAsTyped = url === typed;
  const cause = isAsTyped ? "" : " A variable puts it there.";
  const part = (from: number, to: number): Range =>
    isAsTyped ? { from: range.from + from, to: range.from + to } : range;
  if (url === "") return errorAt(range, "Missing URL: its variables are empty.");
  const host = origin.exec(url)?.[0];
  if (host) {
    const place = part(0, host.length);
    const fix = isAsTyped
      ? replacement(place, url[host.length] === "/" ? "" : "/", "Remove the host")
      : undefined;
    return errorAt(
      place,
      `A request takes a path, not a full URL: the host is chosen separately.${cause}`,
      fix,
    );
  }
  const { prefix, path } = split(url);
  const gap = path.search(space);
  if (gap >= 0) {
    const advice = / HTTP\/[\d.]+$/.test(path)
      ? "Leave out the HTTP version."
      : "Remove it, or write it as %20.";
    const place = part(prefix.length + gap, prefix.length + path.length);
    return errorAt(place, `There is a space in the path.${cause} ${advice}`);
  }
  if (dotSegment.test(path)) return errorAt(range, `A path cannot have a . or .. segment.${cause}`);
  return undefined;
}
