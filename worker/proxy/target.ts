import type { Host } from "../../core/cluster/host.ts";
import { Refusal } from "../refusal.ts";

export interface Target {
  /** Exactly what will be fetched. */
  url: URL;
  /** The URL's path below the host's prefix: encoded, with a leading slash and no query. */
  path: string;
  isKibana: boolean;
}

/** What the URL parser would drop, cut off at, or read as a slash. */
const alteredByParser = /[\p{Cc} #\\]/gu;
const dotSegment = /(^|\/)(\.|%2e){1,2}(\/|$)/i;
/** A gateway that serves a prefix may decode a path, or drop `;parameters`, before it resolves dots. */
const disguisedParentSegment = /(^|\/|%2f|%5c)(\.|%2e){2}($|\/|%2f|%5c|;|%3b)/i;

/** Builds the final URL, and refuses one that is not under the host's own. */
export function resolveTarget(host: Host, requested: string): Target {
  const isKibana = requested.startsWith("kbn:");
  const base = isKibana ? host.kibana : host.url;
  if (base === undefined) {
    throw new Refusal(
      400,
      "no_kibana",
      'A kbn: path needs a Kibana. Give this host a "kibana" URL in ES_HOSTS.',
    );
  }
  const relative = requested.replace(/^(kbn:)?\/?/, "").replace(alteredByParser, encodeURIComponent);
  if (/^https?:\/\//i.test(relative)) {
    throw new Refusal(400, "bad_path", "The path is a full URL. Give only the part after the host.");
  }

  const url = new URL(base + relative);
  const prefix = new URL(base).pathname;
  const typedPath = relative.replace(/\?.*/s, "");
  const hasDots = dotSegment.test(typedPath) || (prefix !== "/" && disguisedParentSegment.test(typedPath));
  if (hasDots || !url.href.startsWith(base)) {
    throw new Refusal(
      400,
      "bad_path",
      'The path has a "." or ".." segment, which would change where it leads. Remove it.',
    );
  }
  return { url, path: url.pathname.slice(prefix.length - 1), isKibana };
}
