import { decodeLink } from "../../core/link.ts";
import type { Share } from "../../core/share.ts";
import { config, configProblem } from "../state/config.ts";
import { notify } from "../state/notices.ts";
import { showRecorded } from "../state/results.ts";
import { openTab } from "../state/tabs.ts";
import { setTabVariables } from "../state/variables.ts";
import type { Link } from "./address.ts";
import { isAllowed } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";
import { fetchText } from "./remote.ts";
import { fetchShare } from "./shares.ts";

interface LinkContent {
  title?: string;
  text: string;
}

/** Opens what a link holds in a new tab. Rejects with a message fit to show. */
export async function openContent({ kind, value }: Link): Promise<void> {
  if (kind === "share") openShare(await fetchShare(value));
  else openTab(await contentOf(value));
}

function openShare({ title, text, variables = {}, responses = [], createdAt }: Share): void {
  const tabId = openTab({ title, text });
  setTabVariables(tabId, variables);
  showRecorded(
    tabId,
    responses.map((response) => ({ recordedAt: createdAt, ...response })),
  );
  if (Object.keys(variables).length === 0) return;
  const message = "This share came with variables, which apply to its tab only. See them under Variables.";
  notify({ kind: "info", message });
}

async function contentOf(value: string): Promise<LinkContent> {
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
