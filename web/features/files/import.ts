import { convertHttpFile } from "../../../core/convert/files/http-file.ts";
import {
  isGuessedEncoding,
  requestsOfFile,
  textOfFile,
  titleOfFile,
} from "../../../core/convert/files/request-file.ts";
import { isWorkspace, parseWorkspace } from "../../../core/sharing/workspace.ts";
import { describeError } from "../../../core/text/wording.ts";
import { config } from "../../state/config.ts";
import { currentHost } from "../../state/hosts.ts";
import { notify } from "../../state/notices.ts";
import { openTab } from "../../state/tabs.ts";
import { setTabVariables, valuesOf, variableRows } from "../../state/variables.ts";
import { mergeWorkspace, saveImport } from "./merge-workspace.ts";

const MAX_FILES = 200;
const MAX_REQUEST_MEGABYTES = 50;
const MAX_WORKSPACE_MEGABYTES = 250;
const MEGABYTE = 1024 * 1024;
const HEAD_BYTES = 1024;
/** More would cover the page. */
const NOTICES_SHOWN = 3;

/** Opens each file of requests in a new tab and merges each workspace. A bad file does not stop the rest. */
export async function importFiles(files: File[]): Promise<void> {
  if (files.length > MAX_FILES) {
    const message = `Nothing was imported: that is ${files.length} files, and the limit is ${MAX_FILES} at a time.`;
    notify({ kind: "error", message });
    return;
  }
  const refusals: { name: string; cause: string }[] = [];
  for (const file of files) {
    await importFile(file, files.length > NOTICES_SHOWN).catch((error: unknown) =>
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

async function importFile(file: File, isOneOfMany: boolean): Promise<void> {
  await checkSize(file);
  const bytes = await bytesOf(file);
  const text = textOfFile(bytes);
  if (isWorkspace(text)) notify({ kind: "info", message: await mergeWorkspace(parseWorkspace(text)) });
  else await openRequests(file.name, requestsOfFile(text), isOneOfMany);
  if (!isGuessedEncoding(bytes, text)) return;
  const message = `“${file.name}” is not UTF-8, so it was read as Windows-1252. If its letters look wrong, save it as UTF-8 and import it again.`;
  notify({ kind: "info", message });
}

/** The note on a converted file is a notice, or for one file of many a comment at the top of its tab. */
async function openRequests(name: string, text: string, isOneOfMany: boolean): Promise<void> {
  const converted = convertHttpFile(name, text, {
    host: currentHost.peek()?.url,
    requestHeaders: config.peek()?.requestHeaders,
    variables: valuesOf(variableRows()),
  });
  const heading = isOneOfMany && converted ? converted.notes.map((note) => `# ${note}\n`).join("") : "";
  const id = openTab({ title: titleOfFile(name), text: heading + (converted?.text ?? text) });
  if (converted) setTabVariables(id, converted.variables);
  const verb = (await saveImport()) ? "Imported" : "Opened";
  if (!converted) return;
  const message = isOneOfMany
    ? `${verb} and converted .http files. A comment at the top of each tab says what changed.`
    : [`${verb} “${name}”, converted to Searchpad's syntax.`, ...converted.notes].join(" ");
  notify({ kind: "info", message, stays: true });
}

/** Reads no more than the head, which tells what kind of file it is. */
async function checkSize(file: File): Promise<void> {
  if (file.size <= MAX_REQUEST_MEGABYTES * MEGABYTE) return;
  const head = new TextDecoder().decode(await bytesOf(file.slice(0, HEAD_BYTES)));
  const limit = isWorkspace(head) ? MAX_WORKSPACE_MEGABYTES : MAX_REQUEST_MEGABYTES;
  if (file.size <= limit * MEGABYTE) return;
  throw new Error(`It is too large: ${Math.ceil(file.size / MEGABYTE)} MB, and the limit is ${limit} MB.`);
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  const buffer = await blob.arrayBuffer().catch((cause: unknown) => {
    throw new Error("It could not be read. If it is a folder, choose the files in it.", { cause });
  });
  return new Uint8Array(buffer);
}
