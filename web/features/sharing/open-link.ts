import { decodeLink } from "../../../core/sharing/link.ts";
import { decodeUtf8Escapes, parseUrl } from "../../../core/text/url.ts";
import type { WorkerClient } from "../../api/worker.ts";
import type { Sending } from "../../run/sending.ts";
import type { Notices } from "../../ui/notices.ts";
import { askThread } from "../../ui/thread.ts";
import type { Hosts } from "../hosts/hosts.ts";
import type { Tab, Tabs } from "../tabs/tabs.ts";
import type { VariableStore, VariableValues } from "../variables/variables.ts";
import { type Link, RetryableError } from "./links.ts";
import { fetchText, isAllowed, type Sources } from "./remote.ts";
import type { RemoteRequest, RemoteResult } from "./remote-thread.ts";
import { listSharedRequests } from "./scope.ts";
import { fetchShare } from "./shares.ts";

const LONGEST_TITLE = 60;
/** The request that names a tab is looked for in this many characters. */
const TITLE_REACH = 100_000;

interface LinkContent {
  /** Identifies the link, since two links can hold the same text. */
  link: string;
  title?: string;
  text: string;
  variables?: VariableValues;
}

interface Dependencies {
  worker: WorkerClient;
  hosts: Hosts;
  tabs: Tabs;
  variables: VariableStore;
  notices: Notices;
  sending: Sending;
}

/** Shows what a link holds in a tab. Rejects with a message for the user. */
export async function openLink(page: Dependencies, { kind, value }: Link): Promise<void> {
  if (kind === "share") await openShare(page, value);
  else showInTab(page, await readContent(value, page.hosts));
}

async function openShare(page: Dependencies, id: string): Promise<void> {
  const share = await fetchShare(page.worker, page.notices, id);
  const { title, text, variables = {}, responses = [], createdAt } = share;
  const tabId = showInTab(page, { link: `/s/${id}`, title, text, variables });
  if (responses.length > 0) {
    const requests = new Map(
      listSharedRequests(normalizeLineBreaks(text)).map((request) => [request.line, request.text]),
    );
    page.sending.showRecorded(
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
  page.notices.notify({ kind: "info", message });
}

/** Goes to the tab that this link opened before, if it is unedited, or else opens a new one. Gives its id. */
function showInTab(page: Dependencies, content: LinkContent): string {
  const { tabs } = page;
  const known = [...tabs.opened.peek(), ...tabs.closed.peek()].find((tab) =>
    isUnedited(tab, content, page.variables),
  );
  if (known) {
    if (known.closedAt === undefined) tabs.activate(known.id);
    else tabs.reopen(known.id);
    return known.id;
  }
  const { link, title, text, variables = {} } = content;
  const id = tabs.open({ link, title: title?.trim() || suggestTitle(text), text });
  page.variables.setForTab(id, variables);
  return id;
}

function isUnedited(tab: Tab, { link, text, variables = {} }: LinkContent, store: VariableStore): boolean {
  if (tab.link !== link || normalizeLineBreaks(tab.text) !== normalizeLineBreaks(text)) return false;
  const own = store.list(tab.id).map(({ name, value }) => [name, value]);
  return JSON.stringify(own) === JSON.stringify(Object.entries(variables));
}

function normalizeLineBreaks(text: string): string {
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

async function readContent(value: string, hosts: Hosts): Promise<LinkContent> {
  if (/^\s*data(:|%3a)/i.test(value)) return { link: "data:", text: decodeLink(value) };
  const url = value.startsWith("/") ? parseUrl(value, location.origin) : parseUrl(value);
  if (!url) {
    throw new Error(
      'This link is damaged: load_from must be an https:// URL or start with "data:text/plain,".',
    );
  }
  return readFile(url, hosts);
}

async function readFile(url: URL, hosts: Hosts): Promise<LinkContent> {
  const extraPrefixes = hosts.config.peek()?.loadFromOrigins;
  const sources = { ownOrigin: location.origin, extraPrefixes: extraPrefixes ?? [] };
  if (!extraPrefixes && !isAllowed(url, sources)) {
    const reason = hosts.configError.peek() ?? "";
    throw new RetryableError(
      `This link did not open: the list of allowed sources is not available. ${reason}`,
    );
  }
  const title = decodeUtf8Escapes(url.pathname.split("/").at(-1) ?? "");
  // The query is not stored, because it can hold a token.
  return { link: url.origin + url.pathname, title, text: await fetchRemoteFile(url, sources) };
}

/**
 * The deployed page is a static file, so its Content-Security-Policy cannot name LOAD_FROM_ORIGINS. Files are
 * therefore fetched by a thread, which obeys the policy that the Worker serves with the thread's script.
 */
async function fetchRemoteFile(url: URL, sources: Sources): Promise<string> {
  if (sources.extraPrefixes.length === 0 || !isAllowed(url, sources)) return fetchText(url, sources);
  const thread = new Worker(new URL("./remote-thread.ts", import.meta.url), { type: "module" });
  const result = await askThread<RemoteResult>(thread, { url: url.href, sources } satisfies RemoteRequest);
  if (result && "text" in result) return result.text;
  if (result) throw result.isRetryable ? new RetryableError(result.failure) : new Error(result.failure);
  // The page's own policy covers the built-in sources.
  if (isAllowed(url, { ...sources, extraPrefixes: [] })) return fetchText(url, sources);
  throw new RetryableError(
    "This link did not open: the Searchpad server did not send the script that reads it. Reload the page.",
  );
}
