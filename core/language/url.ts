import { parseTarget, type Target } from "../api/router.ts";
import { hasDotSegment, percentEncode } from "../text/url.ts";
import { type Diagnostic, errorAt, excerpt, replacement } from "./diagnostic.ts";
import { removeHttpVersion } from "./grammar/head.ts";
import { isVariableName } from "./grammar/json.ts";
import { blanks } from "./grammar/lexicon.ts";
import type { Range } from "./source.ts";
import { BODY_IN_FILE } from "./syntax-errors.ts";

const origin = /^(?:[a-z][a-z\d+.-]*:\/\/[^/?]*|(?:localhost|\d+(?:\.\d+){3}):\d+(?=[/?]|$))/i;
const space = new RegExp(`[${blanks}\\r\\n]`);
const placeholder = /\{\{[ \t]*([^\s{}"][^{}"]*)\}\}/;
const bodyFile = /(?<=\s)<@?[ \t]*[^\s<]+\.(?:nd)?json$/i;
const dateMath = /(?:<|%3C)(?:(?!%3C)[^<>])*?(?:>|%3E)/gi;
const unsafeInPath = /%(?![\da-f]{2})|[^\w%.~!$&'()*,;=:@/-]+/gi;
const unsafeInQuery = /%(?![\da-f]{2})|[^\w%.~!$&()*,=:@/?-]+/gi;

/** `query` starts with its `?`. `pathFrom` is where the path starts, after any `kbn:`. */
function splitUrl(written: string): Target & { query: string; pathFrom: number } {
  const url = removeHttpVersion(written);
  const queryFrom = url.includes("?") ? url.indexOf("?") : url.length;
  const target = parseTarget(url.slice(0, queryFrom));
  return { ...target, query: url.slice(queryFrom), pathFrom: queryFrom - target.path.length };
}

/** A URL as typed, with its variables inserted, as it goes on the wire. */
export function encodeUrl(url: string): Target {
  const { path, query, isKibana } = splitUrl(url);
  const encodedPath = path
    .replace(/^\/+/, "")
    .replace(dateMath, (name) => name.replaceAll("/", "%2F"))
    .replace(unsafeInPath, percentEncode);
  const encodedQuery = query.replace(unsafeInQuery, percentEncode);
  return { path: `/${encodedPath}${encodedQuery}`, ...(isKibana && { isKibana }) };
}

function findOrigin(url: string): string | undefined {
  return parseTarget(url).isKibana ? undefined : origin.exec(url)?.[0];
}

/** Why a URL cannot be sent. `url` has its variables inserted; `typed` is what stands at `range`. */
export function findUrlError(url: string, typed: string, range: Range): Diagnostic | undefined {
  const isAsTyped = url === typed;
  const cause = isAsTyped ? "" : " A variable puts it there.";
  const part = (from: number, to: number): Range =>
    isAsTyped ? { from: range.from + from, to: range.from + to } : range;
  if (url === "") return errorAt(range, "Missing URL: its variables are empty.");
  const host = findOrigin(url);
  if (host) {
    const errorRange = part(0, host.length);
    const message = `A request takes a path, not a full URL: the host is chosen separately.${cause}`;
    const fix = replacement(errorRange, url[host.length] === "/" ? "" : "/", "Remove the host");
    return errorAt(errorRange, message, isAsTyped ? fix : undefined);
  }
  const { path, pathFrom } = splitUrl(url);
  const gap = path.search(space);
  if (gap >= 0) {
    const errorRange = part(pathFrom + gap, pathFrom + path.length);
    return errorAt(errorRange, `There is a space in the path.${cause} Remove it, or write it as %20.`);
  }
  if (hasDotSegment(path)) return errorAt(range, `A path cannot have a . or .. segment.${cause}`);
  return undefined;
}

/** Finds the syntax of an .http file in a URL that starts at `offset`. A cluster would take it literally. */
export function findHttpFileSyntax(typed: string, offset: number): Diagnostic | undefined {
  const fileFrom = typed.search(bodyFile);
  if (fileFrom >= 0) return errorAt({ from: offset + fileFrom, to: offset + typed.length }, BODY_IN_FILE);
  // The `source` parameter holds a body, which may be a Mustache template.
  const found = placeholder.exec(typed.replace(/(?<=[?&]source=)[^&]*/g, (body) => " ".repeat(body.length)));
  if (!found || findOrigin(typed)) return undefined;
  const range = { from: offset + found.index, to: offset + found.index + found[0].length };
  const start = `${excerpt(found[0])} is a placeholder of an .http file.`;
  if (found.index === 0 && typed[found[0].length] === "/") {
    const message = `${start} If it stands for the host, remove it: the host is chosen separately.`;
    return errorAt(range, message, replacement(range, "", "Remove the host"));
  }
  const name = found[1]?.trim() ?? "";
  const variable = `\${${name}}`;
  const fix = isVariableName(name)
    ? replacement(range, variable, `Change to ${excerpt(variable)}`)
    : undefined;
  return errorAt(range, `${start} Write a variable as \${name}, or a literal brace as %7B.`, fix);
}
