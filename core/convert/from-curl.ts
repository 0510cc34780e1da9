import { type CurlContext, convertPipeline, type RequestText } from "./curl/requests.ts";
import { ConversionError, NEEDS_A_SHELL, Notes, SETS_VARIABLE, UNCLOSED_QUOTE } from "./notes.ts";
import { bash } from "./shell/bash.ts";
import { COMPUTED, type Dialect, Reader } from "./shell/reader.ts";
import { type Command, guessDialects, readStatements, removeContinuationPrompts } from "./shell/script.ts";

export type Conversion =
  /** `notes` are sentences that say what was dropped or is left to do. */
  | { kind: "converted"; text: string; count: number; notes: string[]; hasSyntaxErrors: boolean }
  | { kind: "refused"; reason: string }
  /** The text is no curl command at all. */
  | { kind: "other" };

const runsCurl =
  /(?:^|[$%>|;&{(]|\b(?:sudo|do|then) )[ \t]*(?:[\w.:/\\-]{0,200}[/\\])?curl(?:\.exe)? +\S{0,200}[-:/.$'"\\^`]/im;
/** The strings and comments of requests, in which curl is only mentioned. */
const mentions =
  /""".*?(?:"""|$)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|(?<!\S)(?:\/\*.*?(?:\*\/|$)|(?:#|\/\/)[^\n]*)/gs;
/** In prose and other programs a secret has too many forms, so any line that mentions one is dropped. */
const secretInText = /passw|passphrase|\bpwd?\b|secret|token|api.?key|credential|bearer|\s-p\s*[^\s\d]/i;
const secretInComment =
  /\s(?:-u|--user)\s*\S+:|authorization:|:\/\/[^\s/:]+:[^\s/]+@|(?:key|password|token)["']?\s*[=:]\s*\S/i;

/** Turns curl commands into requests: all of them, or none. */
export function fromCurl(pasted: string, context: CurlContext = {}): Conversion {
  const text = removeContinuationPrompts(pasted.replace(/\r\n?/g, "\n"));
  const attempts: Conversion[] = [];
  for (const dialect of guessDialects(text)) {
    const attempt = convert(text, dialect, context);
    if (attempt.kind === "converted" && !attempt.hasSyntaxErrors) return attempt;
    attempts.push(attempt);
    if (attempt.kind !== "refused") continue;
    // To another shell `$(date)` or an open quote is plain text, which is not what its author meant.
    if (attempt.reason.includes(NEEDS_A_SHELL) || attempt.reason.includes(SETS_VARIABLE)) break;
    if (dialect === bash && attempt.reason.includes(UNCLOSED_QUOTE)) break;
  }
  // A body with syntax errors is accepted only from the likeliest shell: another's quoting may have caused them.
  return attempts.find(({ kind }) => kind !== "other") ?? { kind: "other" };
}

function convert(text: string, dialect: Dialect, context: CurlContext): Conversion {
  const reader = new Reader(text);
  const notes = new Notes();
  const requests: RequestText[] = [];
  let output = "";
  let done = 0;
  let isScript = false;
  try {
    for (const statement of readStatements(reader, dialect)) {
      if ("comment" in statement) output += convertComment(statement.comment, notes);
      else if ("prose" in statement)
        output += keepAsComment(statement.prose, "the text around the commands", notes);
      else if (/^exit\b/.test(statement.source) && reader.sees(/\s*$/y)) notes.add("commands", "exit");
      else {
        const found = convertPipeline(statement.pipeline, context, notes);
        if (!found) {
          isScript ||= requests.length === 0;
          // Text after a curl command may be a part of that command whose line continuation is missing.
          if (requests.length > 0 && !(isScript && isPlainCommand(statement.pipeline)))
            throw new ConversionError("it is not curl");
          output += keepAsComment(statement.source, "other commands", notes);
        }
        for (const request of found ?? []) {
          if (statement.condition === "||")
            throw new ConversionError("it runs only if the command before it fails");
          if (statement.condition && (isScript || requests.length > 0)) notes.add("conditions", "&&");
          requests.push(request);
          output += `${request.text}\n\n`;
        }
      }
      done = reader.position;
    }
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    const rest = text.slice(done).trimStart();
    if (requests.length === 0 && !runsCurl.test(rest.replace(mentions, '""'))) return { kind: "other" };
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
  const used = new Set(requests.flatMap((request) => request.text.match(/(?<=\$\{)\w+(?=\})/g) ?? []));
  for (const name of reader.unset) {
    if (used.has(name) && context.variables?.[name] === undefined) notes.add("variables", name);
  }
  const hasSyntaxErrors = requests.some((request) => request.hasSyntaxErrors);
  return {
    kind: "converted",
    text: output.trimEnd(),
    count: requests.length,
    notes: notes.sentences(),
    hasSyntaxErrors,
  };
}

function isPlainCommand([command]: Command[]): boolean {
  const [program = "", ...rest] = command?.words ?? [];
  return /^[a-z][\w-]*$/i.test(program) && rest.length > 0;
}

function keepAsComment(text: string, description: string, notes: Notes): string {
  if (secretInText.test(text) || secretInComment.test(text)) {
    notes.add("credentials", "a line that seemed to hold one");
    return "";
  }
  notes.add("comments", description);
  return `${text.trimEnd().replace(/^/gm, "# ")}\n`;
}

function convertComment(comment: string, notes: Notes): string {
  if (comment.startsWith("!/")) return "";
  const gap = /^[# ]/.test(comment) ? "" : " ";
  if (!secretInComment.test(comment)) return `${`#${gap}${comment}`.trimEnd()}\n`;
  notes.add("credentials", "a comment that seemed to hold one");
  return "";
}
