import { decodeLink } from "../../core/link.ts";
import { config, configProblem } from "../state/config.ts";
import type { Link } from "./address.ts";
import { isAllowed } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";
import { fetchText } from "./remote.ts";
import { fetchShare } from "./shares.ts";

export interface LinkContent {
  title?: string;
  text: string;
}

/** What a link holds. Rejects with a message fit to show. */
export async function contentOf({ kind, value }: Link): Promise<LinkContent> {
  if (kind === "share") {
    const { title, text } = await fetchShare(value);
    return { title, text };
  }
  if (/^\s*data(:|%3a)/i.test(value)) return { text: decodeLink(value) };
  const url = value.startsWith("/") ? URL.parse(value, location.origin) : URL.parse(value);
  if (!url) {
    throw new Error(
      'This link is damaged: load_from must be an https:// URL or start with "data:text/plain,".',
    );
  }
  return fileAt(url);
}

async function fileAt(url: URL): Promise<LinkContent> {
  const extraPrefixes = config.peek()?.loadFromOrigins;
  const sources = { ownOrigin: location.origin, extraPrefixes: extraPrefixes ?? [] };
  if (!extraPrefixes && !isAllowed(url, sources)) {
    const reason = configProblem.peek() ?? "";
    throw new PassingFailure(
      `This link did not open: the list of allowed sources is not available. ${reason}`,
    );
  }
  return { title: fileNameOf(url), text: await fetchText(url, sources) };
}

function fileNameOf(url: URL): string | undefined {
  const name = url.pathname.split("/").at(-1) || undefined;
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}
