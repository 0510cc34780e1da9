import { decodeLink } from "../../../core/sharing/link.ts";
import type { Share } from "../../../core/sharing/share.ts";
import { parseUrl, percentDecoded } from "../../../core/text/url.ts";
import { showRecorded } from "../../run/results.ts";
import { config, configProblem } from "../../state/config.ts";
import { notify } from "../../state/notices.ts";
import { activateTab, closedTabs, openTab, reopenTab, type Tab, tabs } from "../../state/tabs.ts";
import { setTabVariables, type VariableValues, variableRows } from "../../state/variables.ts";
import type { Link } from "./address.ts";
import { isAllowed } from "./allowed.ts";
import { PassingFailure } from "./passing-failure.ts";
import { fetchRemoteFile } from "./remote-file.ts";
import { listSharedRequests } from "./scope.ts";
import { fetchShare } from "./shares.ts";

const LONGEST_TITLE = 60;
/** The request that names a tab is looked for in this many characters. */
const TITLE_REACH = 100_000;

interface LinkContent {
  /** Tells the link from others that hold the same text. */
  link: string;
  title?: string;
  text: string;
  variables?: VariableValues;
}

/** Shows what a link holds in a tab. Rejects with a message fit to show. */
export async function openContent({ kind, value }: Link): Promise<void> {
  if (kind === "share") openShare(value, await fetchShare(value));
  else showInTab(await readContent(value));
}

function openShare(id: string, { title, text, variables = {}, responses = [], createdAt }: Share): void {
  const tabId = showInTab({ link: `/s/${id}`, title, text, variables });
  if (responses.length > 0) {
    const requests = new Map(
      listSharedRequests(withEditorLineBreaks(text)).map((request) => [request.line, request.text]),
    );
    showRecorded(
      tabId,
      responses.map((response) => ({
        recordedAt: createdAt,
        ...response,
        text: requests.get(response.line ?? 0),
        variables,
      })),
    );
  }
  if (Object.keys(variables).length === 0) return;
  const message = "This share came with variables, which apply to its tab only. See them under Variables.";
  notify({ kind: "info", message });
}

/** Goes to the tab that this link opened before, if it is unedited, or else opens a new one. Gives its id. */
function showInTab(content: LinkContent): string {
  const known = [...tabs.peek(), ...closedTabs.peek()].find((tab) => isUnedited(tab, content));
  if (known) {
    if (known.closedAt === undefined) activateTab(known.id);
    else reopenTab(known.id);
    return known.id;
  }
  const { link, title, text, variables = {} } = content;
  const id = openTab({ link, title: title?.trim() || suggestTitle(text), text });
  setTabVariables(id, variables);
  return id;
}

function isUnedited(tab: Tab, { link, text, variables = {} }: LinkContent): boolean {
  if (tab.link !== link || withEditorLineBreaks(tab.text) !== withEditorLineBreaks(text)) return false;
  const own = variableRows(tab.id).map(({ name, value }) => [name, value]);
  return JSON.stringify(own) === JSON.stringify(Object.entries(variables));
}

function withEditorLineBreaks(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** The first request's method and path, or without a request the first line. */
function suggestTitle(text: string): string {
  const start = text.slice(0, TITLE_REACH);
  const [line = "Shared link"] = /[^\s?][^\r\n?]*/.exec(listSharedRequests(start)[0]?.text ?? start) ?? [];
  const characters = [...line.replace(/\s+/g, " ").trim()];
  if (characters.length <= LONGEST_TITLE) return characters.join("");
  return `${characters.slice(0, LONGEST_TITLE - 1).join("")}…`;
}

async function readContent(value: string): Promise<LinkContent> {
  if (/^\s*data(:|%3a)/i.test(value)) return { link: "data:", text: decodeLink(value) };
  const url = value.startsWith("/") ? parseUrl(value, location.origin) : parseUrl(value);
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
  const title = percentDecoded(url.pathname.split("/").at(-1) ?? "");
  // Without the query, which can hold a token.
  return { link: url.origin + url.pathname, title, text: await fetchRemoteFile(url, sources) };
}
