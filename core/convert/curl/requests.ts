import { takesNdjson } from "../../api/api.ts";
import { formatTarget } from "../../api/router.ts";
import { INTERNAL_ORIGIN_HEADER, KIBANA_HEADERS } from "../../cluster/host.ts";
import { format } from "../../language/format.ts";
import { methods } from "../../language/grammar/lexicon.ts";
import { parse } from "../../language/parser.ts";
import { listBlocks, listDocuments } from "../../language/requests.ts";
import { findSyntaxErrors } from "../../language/syntax-errors.ts";
import { encodeUrl } from "../../language/url.ts";
import type { WireContext } from "../../language/wire.ts";
import {
  ConversionError,
  MAX_EXPANSION,
  NEEDS_A_SHELL,
  type Notes,
  SETS_VARIABLE,
  TOO_LONG,
} from "../notes.ts";
import { COMPUTED } from "../shell/reader.ts";
import type { Command } from "../shell/script.ts";
import { convertUrl, type Hosts, refuseStrayWords } from "./address.ts";
import { parseOptions, readTransfer, type Transfer } from "./transfer.ts";

export interface CurlContext extends Hosts, Pick<WireContext, "api" | "variables"> {
  /** The headers that the proxy forwards, in lower case. Without the list, any header is kept. */
  requestHeaders?: readonly string[];
}

export interface RequestText {
  text: string;
  hasSyntaxErrors: boolean;
}

/** A longer body keeps its own layout, so that a paste does not stall the page. */
const LONGEST_FORMATTED = 500_000;
/** What a header line cannot hold, or would read as a comment or a body. */
const unwritableValue = /[^\t -~]|(?:^|\s)(?:#|\/[/*])|^[{[]$/;

const curlProgram = /^(?:.*[/\\])?curl(?:\.exe)?$/i;
/** Commands that run the curl command which follows their own arguments. */
const wrappers = /^(?:sudo|time|timeout|command|exec|env|watch|docker|podman|kubectl|oc)$/;
/** What scripts put between their requests. */
const harmlessCommands =
  /^(?:@?echo|printf|true|:|sleep|set|cd|clear|cls|pause|timeout|write-host|start-sleep)$/i;
/** These decide whether, or how often, the commands after them run. A list of requests cannot say that. */
const controlWords =
  /^(?:if|then|else|elif|for|foreach|while|until|do|case|select|switch|function|try|goto|exit|return|test|\[\[?|[{(].*|[\w-]+\(\)\{?)$/i;

/** The requests that the curl command of a pipeline sends. Undefined for any other command that may matter. */
export function convertPipeline(
  pipeline: Command[],
  context: CurlContext,
  notes: Notes,
): RequestText[] | undefined {
  const commands = pipeline.map((command) => ({ ...command, words: removeWrapper(command.words, notes) }));
  const isCurl = ({ words }: Command): boolean => curlProgram.test(words[0] ?? "");
  const index = commands.findIndex(isCurl);
  const curl = commands[index];
  if (!curl) {
    const [program, second] = commands[0]?.words ?? [];
    if (program === undefined) return [];
    if (controlWords.test(program) || second?.startsWith("()"))
      throw new ConversionError("it is not curl, and may decide whether or how often curl runs");
    // Left out, an assignment in another shell's form would change what the requests mean.
    if (/^(?:export )?[\w${}:[\]]+ ?\+?=|^\S* [-+*]=/.test(`${program} ${second ?? ""}`))
      throw new ConversionError(SETS_VARIABLE);
    if (!harmlessCommands.test(program) || commands.length > 1) return undefined;
    notes.add("commands", program);
    return [];
  }
  for (const { words } of commands.slice(index + 1)) {
    if (words.some((word) => curlProgram.test(word)))
      throw new ConversionError("it feeds one curl with another");
    notes.add("output", `| ${words[0] ?? ""}`);
  }
  if (curl.isRedirected) notes.add("output", "a redirection");

  const input = curl.input ?? findPipedInput(commands.slice(0, index));
  return parseOptions(curl.words.slice(1)).flatMap((options) => {
    const transfer = readTransfer(options, input, notes);
    if (transfer.urls.length === 0) throw new ConversionError("it has no URL");
    if ((transfer.urls.length - 1) * transfer.body.length > MAX_EXPANSION)
      throw new ConversionError(TOO_LONG);
    refuseStrayWords(transfer);
    return transfer.urls.map((url) => writeRequest(url, transfer, context, notes));
  });
}

function removeWrapper(words: string[], notes: Notes): string[] {
  const [program = ""] = words;
  const start = wrappers.test(program) ? words.findIndex((word) => curlProgram.test(word)) : -1;
  if (start < 0) return words;
  notes.add("commands", program);
  return words.slice(start);
}

/** What the commands before curl in a pipeline give it, where that can be told without running them. */
function findPipedInput([command, ...others]: Command[]): Command["input"] {
  if (!command) return undefined;
  const [program, ...rest] = command.words;
  const plain = rest.filter((word) => word !== "-n");
  if (others.length === 0 && program === "cat") return command.input ?? { file: rest.join(", ") };
  if (others.length === 0 && program === "echo" && !plain[0]?.startsWith("-"))
    return { text: plain.join(" ") };
  throw new ConversionError("its input is worked out by another command");
}

function writeRequest(url: string, transfer: Transfer, context: CurlContext, notes: Notes): RequestText {
  const request = convertUrl(url, transfer, context, notes);
  const { method, path, isKibana } = request;
  const body = transfer.body.trim();
  if (
    [method, path, body].some((part) => part.includes(COMPUTED)) ||
    path.includes(encodeURIComponent(COMPUTED))
  ) {
    throw new ConversionError(NEEDS_A_SHELL);
  }
  if (!methods.includes(method)) throw new ConversionError(`its method is not one of ${methods.join(", ")}`);

  const { count, hasSyntaxErrors } = body === "" ? { count: 0, hasSyntaxErrors: false } : inspectBody(body);
  const isNdjson = count > 1 || takesNdjson({ ...encodeUrl(path), isKibana }, context.api);
  const usualType = isNdjson ? "application/x-ndjson" : "application/json";
  const lines = [`${method} ${formatTarget(request)}`];
  for (const [name, value] of transfer.headers) {
    const key = name.toLowerCase();
    const isImplied =
      (key === "content-type" &&
        (value.toLowerCase() === usualType || (body === "" && /json/i.test(value)))) ||
      (key === "accept" && value === "*/*") ||
      (isKibana && Object.hasOwn(KIBANA_HEADERS, key));
    if (isImplied) continue;
    const isForwarded =
      (isKibana && key === INTERNAL_ORIGIN_HEADER) ||
      (context.requestHeaders?.includes(key) ?? /^[a-z]/.test(key));
    if (isForwarded && !unwritableValue.test(value)) lines.push(`${name}: ${value}`.trimEnd());
    else notes.add("headers", name);
  }
  if (body !== "") lines.push(body);
  for (const file of transfer.files) {
    const name = file.replace(/\s/g, " ").replaceAll(COMPUTED, "…");
    notes.add("files", name);
    // The line is an error, so the request cannot be sent without its body.
    lines.push(`< ${name}`);
  }
  const text = lines.join("\n");
  return {
    text: body.length > LONGEST_FORMATTED ? text : format(text, { ...context, lineBreak: "\n" }),
    hasSyntaxErrors,
  };
}

/** A body may have syntax errors, but no part of it may be read as another request. */
function inspectBody(body: string): { count: number; hasSyntaxErrors: boolean } {
  const text = `POST /\n${body}`;
  const [request, ...others] = listBlocks(parse(text, { shallow: true })).filter(
    ({ type }) => !type.isSkipped,
  );
  if (!request || others.length > 0 || !/^(?:[{[]|\$\{|\/[/*])/.test(body))
    throw new ConversionError("its body is not JSON");
  const hasSyntaxErrors = findSyntaxErrors(text, request).length > 0;
  return { count: listDocuments(request).length, hasSyntaxErrors };
}
