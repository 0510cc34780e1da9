import { Notes } from "./curl/notes.ts";
import { requestsOf } from "./curl/pipeline.ts";
import type { CurlContext, RequestText } from "./curl/request-text.ts";
import { likelyDialects } from "./shell/guess.ts";
import { COMPUTED, type Dialect, Reader } from "./shell/reader.ts";
import { statementsOf } from "./shell/script.ts";
import { NEEDS_A_SHELL, Unconvertible } from "./unconvertible.ts";

export type Conversion =
  /** `notes` are sentences that tell what was dropped or is left to do. */
  | { kind: "converted"; text: string; count: number; notes: string[]; isFlawed: boolean }
  | { kind: "refused"; reason: string }
  /** The text is no curl command at all. */
  | { kind: "other" };

const startsWithCurl = /^(?:(?:.{0,200}[$%>|] ?|sudo )?\S{0,200})curl(?:\.exe)? +\S{0,200}[-:/.$'"\\^`]/i;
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
