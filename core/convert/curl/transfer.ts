import { isCredentialHeader } from "../../sharing/secrets.ts";
import { ConversionError, type Notes, UNCLOSED_QUOTE } from "../notes.ts";
import type { Command } from "../shell/script.ts";

interface Option {
  /** The long name, without its dashes. A URL has the name `url`. */
  name: string;
  /** As it was written, without its value. */
  flag: string;
  value: string;
}

/** Each name may be followed by a colon and its short form. */
const parseOptionList = (text: string): string[][] =>
  text
    .trim()
    .split(/\s+/)
    .map((entry) => entry.split(/:(.+)/));

const credentials =
  parseOptionList(`user:u cookie:b oauth2-bearer proxy-user:U cert:E key pass aws-sigv4 netrc-file
  proxy-header tlsuser tlspassword`);

const withValue = [
  ...credentials,
  ...parseOptionList(`request:X header:H url url-query data:d data-ascii data-binary data-raw data-urlencode json
    upload-file:T user-agent:A referer:e form:F form-string config:K output:o output-dir write-out:w dump-header:D
    cookie-jar:c max-time:m connect-timeout retry retry-delay retry-max-time max-redirs proxy:x noproxy socks5
    socks5-hostname cacert capath cert-type key-type ciphers resolve connect-to interface unix-socket limit-rate
    range:r trace trace-ascii stderr keepalive-time expect100-timeout tls-max pinnedpubkey proto`),
];

/** They change only what curl prints, or ask for what the page does anyway. */
const quiet =
  parseOptionList(`silent:s show-error:S verbose:v include:i show-headers progress-bar:# no-progress-meter
  no-buffer:N compressed fail:f fail-with-body disable:q basic path-as-is ignore-content-length`);

const switches = [
  ...quiet,
  ...parseOptionList(`get:G head:I globoff:g next:: insecure:k location:L location-trusted netrc:n netrc-optional digest ntlm
    negotiate anyauth remote-name:O remote-header-name:J create-dirs ipv4:4 ipv6:6 http1.0:0 http1.1 http2
    http2-prior-knowledge http3 tlsv1:1 tlsv1.0 tlsv1.1 tlsv1.2 tlsv1.3 ssl-no-revoke ssl-revoke-best-effort
    proxy-insecure retry-connrefused retry-all-errors no-keepalive tcp-nodelay raw parallel:Z fail-early trace-time`),
];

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

const isListed = (list: string[][], name: string): boolean => list.some(([long]) => long === name);

function findOptionName(flag: string): string {
  const entry = [...withValue, ...switches].find(
    ([long, short]) => flag === `--${long}` || flag === `-${short}`,
  );
  // Without knowing whether it takes a value, the words after it cannot be told from the URL.
  if (!entry?.[0]) throw new ConversionError(`the option ${flag.slice(0, 40)} is not known here`);
  return entry[0];
}

/** The options of one curl command: a list for each of the parts that `--next` separates. */
export function parseOptions(words: string[]): Option[][] {
  const groups: Option[][] = [[]];
  const remaining = words.values();

  /** Returns whether the option took a value. */
  function add(flag: string, attached: string | undefined): boolean {
    const name = findOptionName(flag);
    const takesValue = isListed(withValue, name);
    const value = takesValue ? (attached ?? remaining.next().value) : "";
    if (value === undefined) throw new ConversionError(`the option ${flag} has no value`);
    if (name === "next") groups.push([]);
    else groups.at(-1)?.push({ name, flag, value });
    return takesValue;
  }

  for (const word of remaining) {
    if (word === "--" || word === "--%") continue;
    if (word.startsWith("--")) {
      const [flag = "", attached] = word.split(/=(.*)/s);
      add(flag, attached);
    } else if (word.startsWith("-")) {
      for (let index = 1; index < word.length; index++) {
        if (add(`-${word[index]}`, word.slice(index + 1) || undefined)) break;
      }
    } else add("--url", word);
  }
  return groups;
}

export function readTransfer(options: Option[], input: Command["input"], notes: Notes): Transfer {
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
  if (mayBeCut) throw new ConversionError("a variable stands apart from the URL before it");
  if (written.length > 0) {
    for (const variable of transfer.urls.filter(isVariable)) notes.add("options", variable);
    transfer.urls = written;
  }

  const uses = (...names: string[]): boolean => options.some(({ name }) => names.includes(name));
  if (uses("get")) {
    if (transfer.files.length > 0) throw new ConversionError("its query is in a file");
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
    transfer.query.push(value.startsWith("+") ? value.slice(1) : urlEncode(value));
  else if (name === "globoff") transfer.expandsPatterns = false;
  else if (name === "header") addHeader(value, transfer, notes);
  else if (name in headerOptions) addHeader(`${headerOptions[name]}: ${value}`, transfer, notes);
  else if (dataOptions.includes(name)) addData(option, transfer, input);
  else if (isListed(credentials, name)) notes.add("credentials", flag);
  else if (name.startsWith("form"))
    throw new ConversionError(`${flag} sends a form, and a request here holds only JSON`);
  else if (name === "config") throw new ConversionError(`${flag} reads its options from a file`);
  else if (name !== "get" && name !== "head" && !isListed(quiet, name)) notes.add("options", flag);
}

function addHeader(line: string, transfer: Transfer, notes: Notes): void {
  if (/\n[ \t]*(?:-|curl\b)/.test(line)) throw new ConversionError(UNCLOSED_QUOTE);
  const [, name, separator, value = ""] = /^\s*([\w.-]+)\s*([:;])(.*)$/s.exec(line) ?? [];
  // A header without a name, such as `$AUTH`, could be anything and is not quoted.
  if (name === undefined)
    notes.add("headers", /^(?:@.*|\$\{\w+\})$/.test(line) ? line : "one without a name");
  else if (isCredentialHeader(name)) notes.add("credentials", `the ${name} header`);
  else if (value.trim() !== "" || separator === ";") transfer.headers.push([name, value.trim()]);
}

function addData({ name, value }: Option, transfer: Transfer, input: Command["input"]): void {
  let source: NonNullable<Command["input"]> = { text: name === "data-urlencode" ? urlEncode(value) : value };
  if (name === "upload-file") source = { file: value };
  else if (name !== "data-raw" && value.startsWith("@")) source = { file: value.slice(1) };
  if ("file" in source && ["-", "/dev/stdin"].includes(source.file))
    source = input ?? { file: "standard input" };

  if ("file" in source) transfer.files.push(source.file);
  else transfer.body += (transfer.body === "" || name === "json" ? "" : "&") + source.text;
}

/** `name=text`, `=text` or `text`, as curl encodes it. References to variables stay readable. */
function urlEncode(value: string): string {
  if (/^[^=]*@/.test(value) && !value.includes("=")) throw new ConversionError("its query is in a file");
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
