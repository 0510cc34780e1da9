import { formatTarget, parseTarget, splitPath, type Target } from "../../api/router.ts";
import { bodyFileLine } from "../../language/grammar/blocks.ts";
import { removeHttpVersion } from "../../language/grammar/head.ts";
import { methods } from "../../language/grammar/lexicon.ts";
import { eachBlock } from "../../language/parser.ts";
import { findUrl } from "../../language/requests.ts";
import { sliceText } from "../../language/source.ts";
import { findSecrets, isCredentialHeader, removeCredentialParameters } from "../../sharing/secrets.ts";
import { convertUrl, type RequestLine } from "../curl/address.ts";
import type { CurlContext } from "../curl/requests.ts";
import { fromCurl } from "../from-curl.ts";
import { ConversionError, Notes } from "../notes.ts";
import { createHostFinder, definitionLine, HttpVariables } from "./http-variables.ts";

export interface ConvertedFile {
  text: string;
  variables: Record<string, string>;
  /** Sentences that say what changed, and what is left to do. */
  notes: string[];
}

export type HttpFileContext = Pick<CurlContext, "host" | "requestHeaders" | "variables">;

const separator = /^\s*###/;
const comment = /^\s*(?:#|\/\/)/;
const trailingComment = /\s(?:#|\/[/*])|$/;
const requestName = /^\s*(?:#|\/\/)\s*@name[\s=]+(\S+)/;
const methodLine = new RegExp(`^\\s*(${methods.join("|")})\\s+([^\\s:].*)$`, "i");
const headerLine = /^\s*([A-Za-z][\w.-]*)\s*:(?!\/\/)(.*)$/;
const continuation = /^\s*[?&]|^\s+\/(?![/*])/;
/** JetBrains' scripts before and after a request, and the files in which it keeps responses. */
const script = /^\s*(?:>|<>|<\s*\{%|<\s+\S+\.js\s*$)/;
const jsonStart = /^\s*(?:[{[]|\$\{|\/\*)/;
const curlStart = /^\s*curl\s/;
/** A scheme, or a bare host that cannot be mistaken for an index. */
const hostStart =
  /^(?:https?:\/\/|localhost(?=[/?]|$)|[^/?\s]+:\d+(?=[/?]|$)|[\w-]+(?:\.[\w-]+){2,}(?=\/[^_]))/i;
/** In the APIs with one of these segments, `{{name}}` in a string is the cluster's own Mustache. */
const MUSTACHE_SEGMENTS = new Set([
  "template",
  "_template",
  "_index_template",
  "_component_template",
  "_scripts",
  "_ingest",
  "_watcher",
  "_plugins",
  "_opendistro",
  "_rank_eval",
  "_application",
  "_security",
]);
const setBySearchpad =
  /^(?:content-length|transfer-encoding|connection|upgrade|expect|accept-encoding|(?:kbn|osd)-xsrf)$/;

function takesTemplates({ path, isKibana }: Target): boolean {
  return isKibana || splitPath(path).some((segment) => MUSTACHE_SEGMENTS.has(segment));
}

/** Whether a text has forms that only an .http file has. A text without them already means what it should. */
function hasHttpSyntax(text: string): boolean {
  let hasRequests = false;
  for (const block of eachBlock(text, { shallow: true })) {
    const url = findUrl(block);
    const path = url?.firstChild ? sliceText(text, url.firstChild) : "";
    hasRequests ||= url !== undefined;
    if (/^https?:\/\/|^[^/]+:\d{2,5}(?:\/|$)|\{\{/i.test(path)) return true;
    if (block.getChildren("Header").some((header) => /^host\s*:/i.test(sliceText(text, header)))) return true;
    const strays = block.name === "Stray" ? [block] : block.getChildren("Stray");
    const lines = strays.flatMap((stray) => sliceText(text, stray).split("\n"));
    if (lines.some((line) => definitionLine.test(line) || /^\s*[?&]\w+=/.test(line))) return true;
  }
  return !hasRequests && /^(?:https?:\/\/|\{\{|curl )/m.test(text);
}

/** One pass over the lines of a file. What needs no change keeps its position and layout. */
class Converter {
  readonly #lines: string[];
  readonly #context: HttpFileContext;
  readonly #variables: HttpVariables;
  readonly #findHostVariable: (url: string) => string | undefined;
  readonly #notes = new Notes();
  readonly #sentences = new Set<string>();
  readonly #output: string[] = [];
  /** The host that each request named, by its line in the output. */
  readonly #hosts = new Map<number, { host: string; isKibana: boolean }>();
  #next = 0;
  #name: string | undefined;

  constructor(text: string, context: HttpFileContext) {
    this.#lines = text.split("\n");
    this.#context = context;
    this.#variables = new HttpVariables(this.#lines);
    this.#findHostVariable = createHostFinder(this.#lines.map((line) => methodLine.exec(line)?.[2] ?? line));
  }

  convert(): ConvertedFile {
    for (let line = this.#lines[0]; line !== undefined; line = this.#lines[this.#next]) {
      this.#name = requestName.exec(line)?.[1] ?? this.#name;
      if (this.#takeCommonLine(line)) continue;
      if (curlStart.test(line)) this.#takeCurl();
      else if (this.#startsRequest(line)) this.#takeRequest();
      else this.#keepAsComment(this.#take(), "Lines that are not part of a request became comments.");
    }
    this.#markHosts();
    const { missing, renamed } = this.#variables;
    const text = this.#output.join("\n").replace(/^\n+/, "");
    const variables = this.#variables.values();
    for (const name of missing) {
      if (this.#context.variables?.[name] === undefined) this.#notes.add("variables", name);
    }
    if (Object.keys(variables).length > 0)
      this.#sentences.add(
        "Its variables apply in this tab only, where they win over yours of the same name.",
      );
    for (const name of [...renamed].slice(0, 1))
      this.#sentences.add(`A variable that is defined again got a new name, such as ${name}.`);
    return { text, variables, notes: [...this.#sentences, ...this.#notes.sentences()] };
  }

  /** The next line, unless the section ends there. */
  #peek(): string | undefined {
    const line = this.#lines[this.#next];
    return line === undefined || separator.test(line) ? undefined : line;
  }

  #take(): string {
    return this.#lines[this.#next++] ?? "";
  }

  #startsRequest(line: string): boolean {
    return methodLine.test(line) || hostStart.test(line.trim()) || /^\s*(?:\{\{|\/\w)/.test(line);
  }

  /** Takes a line that means the same above a request and in its body. */
  #takeCommonLine(line: string): boolean {
    if (line.trim() === "") this.#output.push(this.#take());
    else if (comment.test(line)) this.#keepComment(this.#take());
    else if (this.#variables.define(line)) this.#take();
    else if (script.test(line)) this.#takeScript();
    else return false;
    return true;
  }

  #keepComment(line: string): void {
    if (findSecrets(line).length === 0) this.#output.push(line);
    else this.#notes.add("credentials", "a comment that seemed to hold one");
  }

  #keepAsComment(line: string, sentence: string): void {
    this.#sentences.add(sentence);
    this.#keepComment(`# ${line}`.trimEnd());
  }

  #takeScript(): void {
    let isOpen = false;
    do {
      const line = this.#take();
      isOpen = (isOpen || line.includes("{%")) && !line.includes("%}");
      this.#keepAsComment(line, "Scripts and response handlers became comments, and do not run.");
    } while (isOpen && this.#peek() !== undefined);
  }

  #takeCurl(): void {
    const lines: string[] = [];
    while (this.#peek() !== undefined) lines.push(this.#take());
    const command = this.#variables.convertText(this.#variables.expand(lines.join("\n")));
    const conversion = fromCurl(command, this.#context);
    if (conversion.kind === "converted") {
      this.#output.push(conversion.text, "");
      for (const note of conversion.notes) this.#sentences.add(note);
    } else
      for (const line of lines)
        this.#keepAsComment(line, "A curl command that could not be read became a comment.");
    this.#variables.previousRequest = undefined;
  }

  #takeRequest(): void {
    const from = this.#next;
    const start = this.#output.length;
    const name = this.#name;
    this.#name = undefined;
    try {
      this.#takeBody(takesTemplates(this.#takeHead()));
      this.#variables.previousRequest = name;
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      // Without its body, or with a part of it read as a request, it would do something else.
      this.#output.length = start;
      this.#hosts.delete(start);
      this.#variables.previousRequest = undefined;
      this.#next = from;
      const sentence = `A request became a comment, since ${error.message}.`;
      while (this.#peek() !== undefined) {
        const line = this.#take();
        if (isCredentialHeader(headerLine.exec(line)?.[1] ?? "")) this.#dropCredential(line, "a header");
        else if (!this.#variables.define(line)) this.#keepAsComment(line, sentence);
      }
    }
  }

  /** Converts the request line, with the lines that continue it, and the headers. */
  #takeHead(): Target {
    const first = this.#take();
    const [, method = "GET", typed = first] = methodLine.exec(first) ?? [];
    const start = this.#output.push("") - 1;
    const parts = [this.#readUrlPart(typed)];
    const headers: [string, string][] = [];
    for (let line = this.#peek(); line?.trim(); line = this.#peek()) {
      const [, name, value = ""] = headerLine.exec(line) ?? [];
      const continues =
        continuation.test(line) || (/[?&]$/.test(parts.at(-1) ?? "") && /^\s+[\w.]+=/.test(line));
      if (comment.test(line)) this.#keepComment(line);
      else if (continues && headers.length === 0) parts.push(this.#readUrlPart(line));
      else if (name === undefined) break;
      else {
        headers.push([name, value.trim()]);
        this.#keepHeader(name, value.trim());
      }
      this.#take();
    }
    const request = this.#convertTarget(method.toUpperCase(), parts.join(""), headers, start);
    this.#output[start] = `${request.method} ${formatTarget(request)}`;
    return request;
  }

  /** A line's part of a URL. A comment after it moves to a line of its own. */
  #readUrlPart(line: string): string {
    const text = line.trim();
    const end = text.search(trailingComment);
    if (end < text.length) this.#keepComment(text.slice(end + 1).replace(/^\/\*/, "# /*"));
    return removeHttpVersion(text.slice(0, end).trimEnd());
  }

  #keepHeader(name: string, value: string): void {
    const key = name.toLowerCase();
    const isForwarded = this.#context.requestHeaders?.includes(key) ?? true;
    if (key === "host") return;
    if (isCredentialHeader(name)) this.#dropCredential(value, `the ${name} header`);
    else if (setBySearchpad.test(key) || !isForwarded) this.#notes.add("headers", name);
    else this.#output.push(`${name}: ${this.#variables.convertText(value)}`.trimEnd());
  }

  #dropCredential(text: string, description: string): void {
    // Expanding marks the variables in it, so that they are left out too unless a request uses them.
    this.#variables.expand(text);
    this.#notes.add("credentials", description);
  }

  #convertTarget(method: string, typed: string, headers: [string, string][], line: number): RequestLine {
    const hostHeader = headers.find(([name]) => name.toLowerCase() === "host")?.[1];
    const [authority, rest] = this.#splitUrl(typed, hostHeader);
    const kept = removeCredentialParameters(rest);
    if (kept !== rest) this.#dropCredential(rest, "a key in the URL");
    const target = this.#variables.convertText(kept);
    if (authority === undefined) return { method, ...parseTarget(target) };
    const address = authority.replace(
      /\{\{([^{}]*)\}\}/g,
      (_, name: string) => `\${${name.replace(/\W/g, "")}}`,
    );
    const transfer = { method, headers, query: [], expandsPatterns: false };
    const url = `http://${address}/${target.replace(/^\//, "")}`;
    const request = convertUrl(url, transfer, this.#context, this.#notes);
    const host = address.slice(address.lastIndexOf("@") + 1).replace(/^127\.0\.0\.1\b/, "localhost");
    this.#hosts.set(line, { host: host.toLowerCase(), isKibana: request.isKibana === true });
    return request;
  }

  /** The host, if the request names one, and what follows it. */
  #splitUrl(typed: string, hostHeader: string | undefined): [string | undefined, string] {
    const [front = ""] = /^(?:[^/?]*:\/\/)?[^/?]*/.exec(typed) ?? [];
    const url = (this.#variables.expand(front) + typed.slice(front.length)).replace(
      /^\{\{[^{}]+\}\}:\/\//,
      "http://",
    );
    if (hostStart.test(url)) {
      const bare = url.replace(/^https?:\/\//i, "");
      // A placeholder that directly follows a host or a port is a path.
      const end = bare.search(/[/?]|(?=\{\{)(?<=\}|:\d+)|$/);
      return [bare.slice(0, end), bare.slice(end)];
    }
    if (hostHeader) return [this.#variables.expand(hostHeader).replace(/^https?:\/\/|\/$/g, ""), typed];
    const host = this.#findHostVariable(url);
    if (host) return [host, url.slice(host.length)];
    // A host may also be a bare name, which only its variable's own name gives away.
    const [name] = /^[^/{]+(?=\/)/.exec(url) ?? [];
    return name && /^\{\{\s*\w*(?:host|server)/i.test(front)
      ? [name, url.slice(name.length)]
      : [undefined, typed];
  }

  #takeBody(isTemplate: boolean): void {
    let hasBody = false;
    let isInLiteral = false;
    for (let line = this.#peek(); line !== undefined; line = this.#peek()) {
      if (!isInLiteral) {
        // People leave out the separator, and the parser would start a request here anyway.
        if (methodLine.test(line) && (hasBody || !/^\S+\s+\w+\s+\w/.test(removeHttpVersion(line.trim()))))
          return;
        this.#name = requestName.exec(line)?.[1] ?? this.#name;
        if (this.#takeCommonLine(line)) continue;
      }
      const isFile = !isInLiteral && bodyFileLine.test(line);
      if (isFile) this.#notes.add("files", line.trim().replace(/^<(?:@\w*\s|@)?\s*/, ""));
      else if (!hasBody && !jsonStart.test(line)) throw new ConversionError("its body is not JSON");
      // The line that names a file stays, as the error that keeps the request from going without its body.
      this.#output.push(isFile ? line : this.#variables.convertJson(line, isTemplate));
      this.#take();
      hasBody = true;
      if (line.split('"""').length % 2 === 0) isInLiteral = !isInLiteral;
    }
  }

  /** A tab sends to one host, so where a file names several, each request says which one it was for. */
  #markHosts(): void {
    const named = [...this.#hosts.values()];
    const hasSeveral = [false, true].some(
      (kind) => new Set(named.filter(({ isKibana }) => isKibana === kind).map(({ host }) => host)).size > 1,
    );
    if (!hasSeveral) return;
    for (const [line, { host }] of this.#hosts) this.#output[line] = `# Host: ${host}\n${this.#output[line]}`;
    this.#sentences.add(
      "Its requests are for different hosts, and a comment above each names its own. Choose that host before you send it.",
    );
  }
}

/**
 * Converts a file of VS Code's REST Client or JetBrains' HTTP Client, whose lines end in `\n`. Gives nothing for
 * any other file, such as one of Searchpad's own that is named `.http`.
 */
export function convertHttpFile(
  name: string,
  text: string,
  context: HttpFileContext = {},
): ConvertedFile | undefined {
  if (!/\.(?:http|rest)\s*$/i.test(name) || !hasHttpSyntax(text)) return undefined;
  return new Converter(text, context).convert();
}
