import { isShareId } from "../../../core/sharing/share-id.ts";
import { decodeByteEscapes } from "../../../core/text/url.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { Notify } from "../../ui/notices.ts";

/** Something in the page's address that asks for text to be opened. */
export interface Link {
  kind: "share" | "load_from";
  /** The share's id, or the value of `load_from`. */
  value: string;
}

/** A link copied out of a sentence often brings its punctuation along. */
const SHARE_PATH = /^\/s\/([a-z\d]+)(?:\.txt)?[^a-z\d]*$/i;
const MISTYPED_SHARE_PATH = /^\/s\/([^/]+)\/?$/;

/** A link did not open for a reason that may go away, so it stays in the address bar for a reload. */
export class RetryableError extends Error {
  readonly suggestsReload: boolean;

  constructor(message: string, options: ErrorOptions & { suggestsReload?: boolean } = {}) {
    super(message, options);
    this.suggestsReload = options.suggestsReload ?? true;
  }
}

/** Opens each link in the address, now and whenever the hash changes. Nothing is ever sent. */
export function watchLinks(openLink: (link: Link) => Promise<void>, notify: Notify): void {
  /** The values of the links being fetched, which are still in the address and must not open twice. */
  const opening = new Set<string>();

  function openAll(address: string): void {
    for (const link of findLinks(new URL(address))) {
      if (opening.has(link.value)) continue;
      opening.add(link.value);
      void open(link).finally(() => opening.delete(link.value));
    }
  }

  async function open(link: Link): Promise<void> {
    try {
      await openLink(link);
    } catch (error) {
      const isRetryable = error instanceof RetryableError;
      const advice = isRetryable && error.suggestsReload ? " Reload the page to try the link again." : "";
      notify({ kind: "error", message: describeError(error) + advice });
      if (isRetryable) return;
    }
    history.replaceState(history.state, "", removeLink(new URL(location.href), link));
  }

  openAll(location.href);
  addEventListener("hashchange", (event) => openAll(event.newURL || location.href));
}

export function findLinks(address: URL): Link[] {
  const parameters = [...address.search.slice(1).split("&"), ...splitHash(address.hash).parameters];
  const values = new Set(parameters.map(readLoadFrom).filter((value) => value !== undefined));
  const links = [...values].map((value): Link => ({ kind: "load_from", value }));
  const id = findShareId(address);
  // Kibana's spaces are under /s/ too.
  const isSpace = id !== undefined && !isShareId(id) && links.length > 0;
  return id === undefined || isSpace ? links : [{ kind: "share", value: id }, ...links];
}

function findShareId({ pathname }: URL): string | undefined {
  return (SHARE_PATH.exec(decodeByteEscapes(pathname)) ?? MISTYPED_SHARE_PATH.exec(pathname))?.[1];
}

/** The address with this one link taken out, and everything else left as it was. */
export function removeLink(address: URL, link: Link): URL {
  const result = new URL(address);
  if (link.kind === "share") {
    if (findShareId(address) === link.value) result.pathname = "/";
    // A question mark that was copied from a sentence leaves an empty query.
    if (address.search === "") result.search = "";
    return result;
  }
  const isOther = (parameter: string): boolean => readLoadFrom(parameter) !== link.value;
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

/** A "+" is not decoded to a space, because compressed text and URLs both use it as it is. */
function readLoadFrom(parameter: string): string | undefined {
  return new URLSearchParams(parameter.replaceAll("+", "%2B")).get("load_from") ?? undefined;
}
