import { Notes } from "./curl/notes.ts";
import { optionGroups } from "./curl/options.ts";
import { type CurlContext, type RequestText, requestText } from "./curl/request-text.ts";
import { transferOf } from "./curl/transfer.ts";
import { bash } from "./shell/bash.ts";
import { cmd } from "./shell/cmd.ts";
import { powershell, windowsPowershell } from "./shell/powershell.ts";
import { COMPUTED, type Dialect, Reader } from "./shell/reader.ts";
import { type Command, statementsOf } from "./shell/script.ts";
import { NEEDS_A_SHELL, Unconvertible } from "./unconvertible.ts";

export type Conversion =
  /** `notes` are sentences that tell what was dropped or is left to do. */
  | { kind: "converted"; text: string; count: number; notes: string[]; isFlawed: boolean }
  | { kind: "refused"; reason: string }
  /** The text is no curl command at all. */
  | { kind: "other" };

const curlProgram = /^(?:.*[/\\])?curl(?:\.exe)?$/i;
const startsWithCurl = /^(?:(?:.{0,200}[$%>|] ?|sudo )?\S{0,200})curl(?:\.exe)? +\S{0,200}[-:/.$'"\\^`]/i;
/** Commands that run the curl command which follows their own arguments. */
const wrappers = ["sudo", "time", "command", "exec", "env", "watch", "docker", "podman", "kubectl", "oc"];
/** What scripts put between their requests. Any other command may matter, and stops the conversion. */
const asides = /^(?:@?echo|printf|sleep|set|cd|clear|cls|pause|timeout|write-host|start-sleep)$/i;
const secretInComment =
  /\s(?:-u|--user)\s*\S+:|authorization:|:\/\/[^\s/:]+:[^\s/]+@|(?:key|password|token)["']?\s*[=:]\s*\S/i;

/** Turns curl commands into requests: all of them, or none. */
export function fromCurl(pasted: string, context: CurlContext = {}): Conversion {
  const text = pasted.replace(/\r\n?/g, "\n");
  const attempts: Conversion[] = [];
  for (const dialect of likelyDialects(text)) {
    const attempt = convert(text, dialect, context);
    if (attempt.kind === "converted" && !attempt.isFlawed) return attempt;
    attempts.push(attempt);
    // To another shell `$(date)` is plain text, which is not what its author meant.
    if (attempt.kind === "refused" && attempt.reason.includes(NEEDS_A_SHELL)) break;
  }
  // Only the likeliest shell is trusted with a flawed body: another may have made the flaw.
  return attempts.find(({ kind }) => kind !== "other") ?? { kind: "other" };
}

/** The shells that the text could be meant for, the likeliest first. */
function likelyDialects(text: string): Dialect[] {
  if (/ \\\n/.test(text)) return [bash];
  if (/ \^ *\n|curl\S* \^"|^(?:[A-Z]:\\.*>|set "?\w+=|rem )/im.test(text)) return [cmd, bash];
  if (/ ` *\n|^PS\b.*>|\$env:|^\$\w+ *=/im.test(text)) return [powershell, windowsPowershell, bash];
  if (/curl\.exe|"%\w+%|[ /]%[A-Z_]{3,}%/.test(text)) return [cmd, powershell, windowsPowershell, bash];
  return [bash, cmd, powershell, windowsPowershell];
}

function convert(text: string, dialect: Dialect, context: CurlContext): Conversion {
  const reader = new Reader(text);
  const notes = new Notes();
  const requests: RequestText[] = [];
  let output = "";
  let done = 0;
  try {
    for (const statement of statementsOf(reader, dialect)) {
      if ("comment" in statement) output += commentLine(statement.comment, notes);
      else {
        for (const request of requestsOf(statement.pipeline, context, notes)) {
          requests.push(request);
          output += `${request.text}\n\n`;
        }
      }
      done = reader.position;
    }
  } catch (error) {
    if (!(error instanceof Unconvertible)) throw error;
    const rest = text.slice(done).trimStart();
    if (requests.length === 0 && !startsWithCurl.test(rest)) return { kind: "other" };
    const line = text.slice(0, text.length - rest.length).split("\n").length;
    return {
      kind: "refused",
      reason: `The command on line ${line} of the paste was not converted: ${error.message}.`,
    };
  }
  if (requests.length === 0) return { kind: "other" };

  for (const [name, value] of reader.values) {
    if (value.includes(COMPUTED)) notes.add("commands", `the one that sets ${name}`);
    else notes.add("assignments", name);
  }
  for (const name of reader.unset) {
    if (output.includes(`\${${name}}`) && context.variables?.[name] === undefined)
      notes.add("variables", name);
  }
  const isFlawed = requests.some((request) => request.isFlawed);
  return {
    kind: "converted",
    text: output.trimEnd(),
    count: requests.length,
    notes: notes.sentences(),
    isFlawed,
  };
}

function commentLine(comment: string, notes: Notes): string {
  if (comment.startsWith("!/")) return "";
  if (!secretInComment.test(comment)) return `${`# ${comment.replace(/^ /, "")}`.trimEnd()}\n`;
  notes.add("credentials", "a comment that seemed to hold one");
  return "";
}

function requestsOf(pipeline: Command[], context: CurlContext, notes: Notes): RequestText[] {
  const commands = pipeline.map((command) => ({
    ...command,
    words: unwrapped(command.words, notes),
  }));
  const isCurl = ({ words }: Command): boolean => curlProgram.test(words[0] ?? "");
  const index = commands.findIndex(isCurl);
  const curl = commands[index];
  if (!curl) {
    const [program] = commands[0]?.words ?? [];
    if (program !== undefined && (!asides.test(program) || commands.length > 1))
      throw new Unconvertible("it is not curl");
    if (program !== undefined) notes.add("commands", program);
    return [];
  }
  for (const { words } of commands.slice(index + 1)) {
    if (words.some((word) => curlProgram.test(word)))
      throw new Unconvertible("it feeds one curl with another");
    notes.add("output", `| ${words[0] ?? ""}`);
  }
  if (curl.isRedirected) notes.add("output", "a redirection");

  const input = curl.input ?? outputOf(commands.slice(0, index));
  return optionGroups(curl.words.slice(1)).flatMap((options) => {
    const transfer = transferOf(options, input, notes);
    if (transfer.urls.length === 0) throw new Unconvertible("it has no URL");
    return transfer.urls.map((url) => requestText(url, transfer, context, notes));
  });
}

function unwrapped(words: string[], notes: Notes): string[] {
  const [program = ""] = words;
  const start = wrappers.includes(program) ? words.findIndex((word) => curlProgram.test(word)) : -1;
  if (start < 0) return words;
  notes.add("commands", program);
  return words.slice(start);
}

/** What the commands before curl in a pipeline give it, where that can be told without running them. */
function outputOf([command, ...others]: Command[]): Command["input"] {
  if (!command) return undefined;
  const [program, ...rest] = command.words;
  const plain = rest.filter((word) => word !== "-n");
  if (others.length === 0 && program === "cat") return command.input ?? { file: rest.join(", ") };
  if (others.length === 0 && program === "echo" && !plain[0]?.startsWith("-"))
    return { text: plain.join(" ") };
  throw new Unconvertible("its input is worked out by another command");
}
