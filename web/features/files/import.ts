import { batch } from "@preact/signals";
import { convertHttpFile } from "../../../core/convert/files/http-file.ts";
import {
  decodeFile,
  isGuessedEncoding,
  readRequests,
  suggestTitle,
} from "../../../core/convert/files/request-file.ts";
import {
  isWorkspace,
  matchTabs,
  parseWorkspace,
  type Workspace,
  type WorkspaceTab,
} from "../../../core/sharing/workspace.ts";
import { countNoun, describeError } from "../../../core/text/wording.ts";
import { exportWorkspace, type WorkspaceStores } from "./export.ts";

const MAX_FILES = 200;
const MAX_REQUEST_MEGABYTES = 50;
const MAX_WORKSPACE_MEGABYTES = 250;
const MEGABYTE = 1024 * 1024;
const HEAD_BYTES = 1024;
/** More notices than this would cover the page. */
const NOTICES_SHOWN = 3;

/** Opens each file of requests in a new tab and merges each workspace. A bad file does not stop the rest. */
export async function importFiles(stores: WorkspaceStores, files: File[]): Promise<void> {
  const { notify } = stores;
  if (files.length > MAX_FILES) {
    const message = `Nothing was imported: that is ${files.length} files, and the limit is ${MAX_FILES} at a time.`;
    notify({ kind: "error", message });
    return;
  }
  const refusals: { name: string; cause: string }[] = [];
  for (const file of files) {
    await importFile(stores, file, files.length > NOTICES_SHOWN).catch((error: unknown) =>
      refusals.push({ name: file.name, cause: describeError(error) }),
    );
  }
  for (const { name, cause } of refusals.splice(0, NOTICES_SHOWN)) {
    notify({ kind: "error", message: `“${name}” was not imported. ${cause}` });
  }
  if (refusals.length === 0) return;
  const names = refusals.slice(0, NOTICES_SHOWN).map(({ name }) => `“${name}”`);
  const more = refusals.length > names.length ? ` and ${refusals.length - names.length} more` : "";
  notify({
    kind: "error",
    message: `Also refused: ${names.join(", ")}${more}. Import one alone to see why.`,
  });
}

async function importFile(stores: WorkspaceStores, file: File, isOneOfMany: boolean): Promise<void> {
  const { notify } = stores;
  await checkSize(file);
  const bytes = await readBytes(file);
  const text = decodeFile(bytes);
  if (isWorkspace(text))
    notify({ kind: "info", message: await mergeWorkspace(stores, parseWorkspace(text)) });
  else await openRequests(stores, file.name, readRequests(text), isOneOfMany);
  if (!isGuessedEncoding(bytes, text)) return;
  const message = `“${file.name}” is not UTF-8, so it was read as Windows-1252. If its letters look wrong, save it as UTF-8 and import it again.`;
  notify({ kind: "info", message });
}

/** A notice says what the conversion changed. When there are many files, a comment at the top of each tab says it. */
async function openRequests(
  stores: WorkspaceStores,
  name: string,
  text: string,
  isOneOfMany: boolean,
): Promise<void> {
  const { hosts, tabs, variables, notify } = stores;
  const converted = convertHttpFile(name, text, {
    host: hosts.current.peek()?.url,
    requestHeaders: hosts.config.peek()?.requestHeaders,
    variables: variables.userValues.peek(),
  });
  const heading = isOneOfMany && converted ? converted.notes.map((note) => `# ${note}\n`).join("") : "";
  const id = tabs.open({ title: suggestTitle(name), text: heading + (converted?.text ?? text) });
  if (converted) variables.setForTab(id, converted.variables);
  const verb = (await saveImport(stores)) ? "Imported" : "Opened";
  if (!converted) return;
  const message = isOneOfMany
    ? `${verb} and converted .http files. A comment at the top of each tab says what changed.`
    : [`${verb} “${name}”, converted to Searchpad's syntax.`, ...converted.notes].join(" ");
  notify({ kind: "info", message, stays: true });
}

/** Reads no more than the head, which tells what kind of file it is. */
async function checkSize(file: File): Promise<void> {
  if (file.size <= MAX_REQUEST_MEGABYTES * MEGABYTE) return;
  const head = new TextDecoder().decode(await readBytes(file.slice(0, HEAD_BYTES)));
  const limit = isWorkspace(head) ? MAX_WORKSPACE_MEGABYTES : MAX_REQUEST_MEGABYTES;
  if (file.size <= limit * MEGABYTE) return;
  throw new Error(`It is too large: ${Math.ceil(file.size / MEGABYTE)} MB, and the limit is ${limit} MB.`);
}

async function readBytes(blob: Blob): Promise<Uint8Array> {
  const buffer = await blob.arrayBuffer().catch((cause: unknown) => {
    throw new Error("It could not be read. If it is a folder, choose the files in it.", { cause });
  });
  return new Uint8Array(buffer);
}

/** Saves what an import has added. If that fails, it says so and gives false. */
export async function saveImport(stores: WorkspaceStores): Promise<boolean> {
  if (await stores.storage.journalAndSave()) return true;
  stores.notify({
    kind: "error",
    message: "The import is open in this page, but the browser has not saved it. Keep the original file.",
    action: { label: "Export workspace", run: () => exportWorkspace(stores) },
  });
  return false;
}

/** Adds what the page lacks, without changing or pushing out what it has. Saves that, and returns a summary. */
export async function mergeWorkspace(stores: WorkspaceStores, workspace: Workspace): Promise<string> {
  const { history, variables, settings, preferences } = stores;
  const entries = await history.import(workspace.history);
  const tabs = batch(() => mergeTabs(stores, workspace.tabs));
  const variablesBefore = variables.list().length;
  variables.import(new Map([[undefined, workspace.variables]]));
  const changed = Object.keys(settings).filter((name) => preferences.offer(name, workspace.settings[name]));

  const added = listCounts(
    [tabs.added, "tab", "tabs"],
    [variables.list().length - variablesBefore, "variable", "variables"],
    [entries.added, "history entry", "history entries"],
    [changed.length, "setting", "settings"],
  );
  const leftOut = listCounts(
    [tabs.leftOut, "closed tab", "closed tabs"],
    [entries.leftOut, "history entry", "history entries"],
  );
  const isSaved = await saveImport(stores);
  const summary = isSaved ? `Imported ${added}.` : `Opened ${added}, not saved yet.`;
  return [
    added ? summary : "The workspace has nothing new to add.",
    changed.includes("confirmDestructive") && "Destructive requests are now sent without asking.",
    leftOut && `There was no room for ${leftOut}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function mergeTabs(
  { tabs, variables }: WorkspaceStores,
  all: WorkspaceTab[],
): { added: number; leftOut: number } {
  const incoming = all.filter((tab) => tab.text.trim() !== "" || tab.variables.length > 0);
  const matches = matchTabs(incoming, [...tabs.opened.value, ...tabs.closed.value]);
  const reopened = [...matches].filter(
    ([tab, present]) => tab.closedAt === undefined && present.closedAt !== undefined,
  );
  for (const [, present] of reopened) tabs.reopen(present.id);

  const fresh = incoming.filter((tab) => !matches.has(tab));
  const open = fresh.filter(({ closedAt }) => closedAt === undefined);
  const closed = fresh.filter(({ closedAt }) => closedAt !== undefined).slice(0, tabs.countClosedRoom());
  const added = [...open, ...closed];
  const ids = tabs.add(added);
  variables.import(
    new Map([
      ...ids.map((id, index) => [id, added[index]?.variables ?? []] as const),
      ...[...matches].map(([tab, present]) => [present.id, tab.variables] as const),
    ]),
  );
  if (ids[0]) tabs.activate(ids[0]);
  return { added: added.length + reopened.length, leftOut: fresh.length - added.length };
}

/** Lists the counts that are not zero, as in "2 tabs and 1 setting". */
function listCounts(...counts: [count: number, one: string, many: string][]): string {
  const parts = counts.filter(([count]) => count !== 0).map((entry) => countNoun(...entry));
  return new Intl.ListFormat("en-GB").format(parts);
}
