import { isCredentialHeader } from "../credentials.ts";
import type { Command } from "../shell/script.ts";
import { UNCLOSED_QUOTE, Unconvertible } from "../unconvertible.ts";
import type { Notes } from "./notes.ts";
import { isCredentialOption, isQuietOption, type Option } from "./options.ts";

/** What curl would send to each of its URLs. */
export interface Transfer {
  method: string;
  urls: string[];
  /** What `-G` and `--url-query` add to each URL. */
  query: string[];
  /** None of them is a credential. */
  headers: [name: string, value: string][];
  body: string;
  /** The files that the body is in. */
  files: string[];
  expandsPatterns: boolean;
}

const dataOptions = [
  "data",
  "data-ascii",
  "data-binary",
  "data-raw",
  "data-urlencode",
  "json",
  "upload-file",
];
const headerOptions: Record<string, string> = { "user-agent": "User-Agent", referer: "Referer" };

export function transferOf(options: Option[], input: Command["input"], notes: Notes): Transfer {
  const transfer: Transfer = {
    method: "",
    urls: [],
    query: [],
    headers: [],
    body: "",
    files: [],
    expandsPatterns: true,
  };
  for (const option of options) apply(option, transfer, input, notes);

  // In `curl $OPTIONS $ES_URL/_search`, the lone variable is no second URL.
  const isVariable = (url: string): boolean => /^\$\{\w+\}$/.test(url);
  const written = transfer.urls.filter((url) => !isVariable(url));
  // In `curl $ES_URL/ $INDEX` it may be the rest of the first, and the request must not go without it.
  const mayBeCut = written.some((url) => url.endsWith("/")) && isVariable(transfer.urls.at(-1) ?? "");
  if (mayBeCut) throw new Unconvertible("a variable stands apart from the URL before it");
  if (written.length > 0) {
    for (const variable of transfer.urls.filter(isVariable)) notes.add("options", variable);
    transfer.urls = written;
  }

  const uses = (...names: string[]): boolean => options.some(({ name }) => names.includes(name));
  if (uses("get")) {
    if (transfer.files.length > 0) throw new Unconvertible("its query is in a file");
    if (transfer.body) transfer.query.push(transfer.body);
    transfer.body = "";
  }
  if (uses("head")) transfer.method ||= "HEAD";
  if (uses("upload-file")) transfer.method ||= "PUT";
  transfer.method ||= uses(...dataOptions) && !uses("get") ? "POST" : "GET";
  return transfer;
}

function apply(option: Option, transfer: Transfer, input: Command["input"], notes: Notes): void {
  const { name, flag, value } = option;
  if (name === "url") transfer.urls.push(value);
  else if (name === "request") transfer.method = value.toUpperCase();
  else if (name === "url-query")
    transfer.query.push(value.startsWith("+") ? value.slice(1) : urlEncoded(value));
  else if (name === "globoff") transfer.expandsPatterns = false;
  else if (name === "header") addHeader(value, transfer, notes);
  else if (name in headerOptions) addHeader(`${headerOptions[name]}: ${value}`, transfer, notes);
  else if (dataOptions.includes(name)) addData(option, transfer, input);
  else if (isCredentialOption(name)) notes.add("credentials", flag);
  else if (name.startsWith("form"))
    throw new Unconvertible(`${flag} sends a form, and a request here holds only JSON`);
  else if (name === "config") throw new Unconvertible(`${flag} reads its options from a file`);
  else if (name !== "get" && name !== "head" && !isQuietOption(name)) notes.add("options", flag);
}

function addHeader(line: string, transfer: Transfer, notes: Notes): void {
  if (/\n[ \t]*(?:-|curl\b)/.test(line)) throw new Unconvertible(UNCLOSED_QUOTE);
  const [, name, separator, value = ""] = /^\s*([\w.-]+)\s*([:;])(.*)$/s.exec(line) ?? [];
  // A header without a name, such as `$AUTH`, could be anything and is not quoted.
  if (name === undefined)
    notes.add("headers", /^(?:@.*|\$\{\w+\})$/.test(line) ? line : "one without a name");
  else if (isCredentialHeader(name)) notes.add("credentials", `the ${name} header`);
  else if (value.trim() !== "" || separator === ";") transfer.headers.push([name, value.trim()]);
}

function addData({ name, value }: Option, transfer: Transfer, input: Command["input"]): void {
  let source: NonNullable<Command["input"]> = { text: name === "data-urlencode" ? urlEncoded(value) : value };
  if (name === "upload-file") source = { file: value };
  else if (name !== "data-raw" && value.startsWith("@")) source = { file: value.slice(1) };
  if ("file" in source && ["-", "/dev/stdin"].includes(source.file))
    source = input ?? { file: "standard input" };

  if ("file" in source) transfer.files.push(source.file);
  else transfer.body += (transfer.body === "" || name === "json" ? "" : "&") + source.text;
}

/** `name=text`, `=text` or `text`, as curl encodes it. References to variables stay readable. */
function urlEncoded(value: string): string {
  if (/^[^=]*@/.test(value) && !value.includes("=")) throw new Unconvertible("its query is in a file");
  const textFrom = value.indexOf("=") + 1;
  const encode = (part: string): string =>
    /^\$\{\w+\}$/.test(part) ? part : encodeURIComponent(part.toWellFormed());
  const text = value
    .slice(textFrom)
    .split(/(\$\{\w+\})/)
    .map(encode)
    .join("");
  return (textFrom > 1 ? value.slice(0, textFrom) : "") + text;
}
