import type { Command } from "../shell/script.ts";
import { MAX_EXPANSION, TOO_LONG, Unconvertible } from "../unconvertible.ts";
import { refuseStrayWords } from "./address.ts";
import type { Notes } from "./notes.ts";
import { optionGroups } from "./options.ts";
import { type CurlContext, type RequestText, requestText } from "./request-text.ts";
import { transferOf } from "./transfer.ts";

const curlProgram = /^(?:.*[/\\])?curl(?:\.exe)?$/i;
/** Commands that run the curl command which follows their own arguments. */
const wrappers = /^(?:sudo|time|timeout|command|exec|env|watch|docker|podman|kubectl|oc)$/;
/** What scripts put between their requests. */
const asides = /^(?:@?echo|printf|sleep|set|cd|clear|cls|pause|timeout|write-host|start-sleep)$/i;
/** These decide whether, or how often, the commands after them run. A list of requests cannot say that. */
const controlWords =
  /^(?:if|then|else|elif|for|foreach|while|until|do|case|select|switch|function|try|goto|exit|return|test|\[\[?|[{(].*|[\w-]+\(\)\{?)$/i;

/** The requests that the curl command of a pipeline sends. Undefined for any other command that may matter. */
export function requestsOf(
  pipeline: Command[],
  context: CurlContext,
  notes: Notes,
): RequestText[] | undefined {
  const commands = pipeline.map((command) => ({
    ...command,
    words: unwrapped(command.words, notes),
  }));
  const isCurl = ({ words }: Command): boolean => curlProgram.test(words[0] ?? "");
  const index = commands.findIndex(isCurl);
  const curl = commands[index];
  if (!curl) {
    const [program, second] = commands[0]?.words ?? [];
    if (program === undefined) return [];
    if (controlWords.test(program) || second?.startsWith("()"))
      throw new Unconvertible("it is not curl, and may decide whether or how often curl runs");
    // Left out, an assignment in another shell's form would change what the requests mean.
    if (/^(?:export )?[\w${}:]+ ?=/.test(`${program} ${second ?? ""}`))
      throw new Unconvertible("it sets a variable in a way that cannot be followed here");
    if (!asides.test(program) || commands.length > 1) return undefined;
    notes.add("commands", program);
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
    if ((transfer.urls.length - 1) * transfer.body.length > MAX_EXPANSION) throw new Unconvertible(TOO_LONG);
    refuseStrayWords(transfer);
    return transfer.urls.map((url) => requestText(url, transfer, context, notes));
  });
}

function unwrapped(words: string[], notes: Notes): string[] {
  const [program = ""] = words;
  const start = wrappers.test(program) ? words.findIndex((word) => curlProgram.test(word)) : -1;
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
