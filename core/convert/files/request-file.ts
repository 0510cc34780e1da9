import * as v from "valibot";
import { readMembers } from "../../json/members.ts";
import { isNestedTooDeep } from "../../json/tokens.ts";
import { decodeText } from "../../language/decode.ts";

const SAMPLE_LENGTH = 4096;
/** A tenth of compressed or random bytes are control characters. Text has next to none. */
const MAX_CONTROL_SHARE = 0.02;
const BINARY = "It is a binary file. Only text files of requests and workspace exports can be imported.";

/** OpenSearch Dashboards wraps the console's text in JSON. Kibana exports the text as it is. */
const dashboardsSchema = v.object({ text: v.string(), createdAt: v.unknown(), updatedAt: v.unknown() });

/** A file's text in any encoding that `decodeText` reads. Throws if the file is not text. */
export function decodeFile(bytes: Uint8Array): string {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch (error) {
    const sample = String.fromCharCode(...bytes.subarray(0, SAMPLE_LENGTH));
    throw looksBinary(sample) && !/^(\xff\xfe|\xfe\xff)/.test(sample) ? new Error(BINARY) : error;
  }
  if (looksBinary(text.slice(0, SAMPLE_LENGTH))) throw new Error(BINARY);
  return text;
}

/** Whether the text came from Windows-1252, which no file marks. Only there is every character one byte. */
export function isGuessedEncoding(bytes: Uint8Array, text: string): boolean {
  return text.length === bytes.length && /\P{ASCII}/u.test(text);
}

/** The requests in a file's text, with the editor's line ends. Throws if there is nothing in it. */
export function readRequests(text: string): string {
  const requests = unwrapRequests(text);
  if (requests.trim() === "") throw new Error("It is empty.");
  return requests.replace(/\r\n?/g, "\n");
}

export function suggestTitle(name: string): string {
  return name.trim().replace(/(?<=\S)\s*\.(console|txt|json|http|rest|es)$/i, "") || "Untitled";
}

function looksBinary(sample: string): boolean {
  const controls = sample.match(/[^\P{Cc}\t-\r\x80-\x9f]/gu)?.length ?? 0;
  return sample.startsWith("%PDF-") || controls > Math.max(1, sample.length * MAX_CONTROL_SHARE);
}

/** The text of the console in an export of OpenSearch Dashboards. Any other file is its own text. */
export function unwrapRequests(file: string): string {
  if (!/^\s*\{/.test(file) || isNestedTooDeep(file)) return file;
  try {
    return v.parse(dashboardsSchema, JSON.parse(file)).text;
  } catch {
    return file;
  }
}

/** The file with other requests in place of those that `unwrapRequests` gives. The rest of an export stays. */
export function replaceRequests(file: string, requests: string): string {
  const present = unwrapRequests(file);
  if (present === file) return requests;
  const member = [...readMembers(file, file.indexOf("{"))].findLast(({ key }) => key === "text");
  if (!member || present === requests) return file;
  return file.slice(0, member.from) + JSON.stringify(requests) + file.slice(member.to);
}
