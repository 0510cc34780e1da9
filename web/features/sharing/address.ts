import { isShareId } from "../../../core/sharing/share-id.ts";
import { bytesDecoded } from "../../../core/text/url.ts";

/** Something in the page's address that asks for text to be opened. */
export interface Link {
  kind: "share" | "load_from";
  /** The share's id, or the value of `load_from`. */
  value: string;
}

/** A link copied out of a sentence often brings its punctuation along. */
const SHARE_PATH = /^\/s\/([a-z\d]+)(?:\.txt)?[^a-z\d]*$/i;
const MISTYPED_SHARE_PATH = /^\/s\/([^/]+)\/?$/;

export function linksIn(address: URL): Link[] {
  const parameters = [...address.search.slice(1).split("&"), ...splitHash(address.hash).parameters];
  const values = new Set(parameters.map(loadFromValue).filter((value) => value !== undefined));
  const links = [...values].map((value): Link => ({ kind: "load_from", value }));
  const id = findShareId(address);
  // Kibana's spaces are under /s/ too.
  const isSpace = id !== undefined && !isShareId(id) && links.length > 0;
  return id === undefined || isSpace ? links : [{ kind: "share", value: id }, ...links];
}

function findShareId({ pathname }: URL): string | undefined {
  return (SHARE_PATH.exec(bytesDecoded(pathname)) ?? MISTYPED_SHARE_PATH.exec(pathname))?.[1];
}

/** The address with this one link taken out, and everything else left as it was. */
export function withoutLink(address: URL, link: Link): URL {
  const result = new URL(address);
  if (link.kind === "share") {
    if (findShareId(address) === link.value) result.pathname = "/";
    // The question mark of a sentence reads as an empty query.
    if (address.search === "") result.search = "";
    return result;
  }
  const isOther = (parameter: string): boolean => loadFromValue(parameter) !== link.value;
  result.search = address.search.slice(1).split("&").filter(isOther).join("&");
  const { route, parameters } = splitHash(address.hash);
  const others = parameters.filter(isOther);
  if (others.length < parameters.length) result.hash = others.length === 0 ? "" : route + others.join("&");
  // Left by itself, the name of a Kibana space would read as a mistyped share after a reload.
  const id = findShareId(address);
  if (id !== undefined && !isShareId(id)) result.pathname = "/";
  return result;
}

/** A hash is a route and a query, as in `#/console?a=1`, or a query alone. */
function splitHash(hash: string): { route: string; parameters: string[] } {
  const route = /^#[^?=]*\?/.exec(hash)?.[0] ?? "#";
  return { route, parameters: hash.slice(route.length).split("&") };
}

/** A "+" stays a "+": it is one in compressed text and in a file's URL alike. */
function loadFromValue(parameter: string): string | undefined {
  return new URLSearchParams(parameter.replaceAll("+", "%2B")).get("load_from") ?? undefined;
}
