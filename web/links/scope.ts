import { lineLocator } from "../../core/language/lines.ts";
import { parse } from "../../core/language/parser.ts";
import { requestsIn } from "../../core/language/requests.ts";
import { referencesIn } from "../../core/language/variables.ts";
import type { Reply } from "../api/proxy.ts";
import { selectedText, tabText } from "../editor/current.ts";
import { activeResults } from "../state/results.ts";
import { activeVariables, type VariableValues } from "../state/variables.ts";

/** An answer on show, to a request that the shared text holds. */
export interface Answer {
  line: number;
  /** The request's first line, as typed, so that it gives away no variable's value. */
  title: string;
  reply: Reply;
  /** Set when the answer itself came with a share. */
  recordedAt?: string;
}

/** Something that can be shared, and what may go with it. */
export interface Scope {
  name: string;
  text: string;
  variables: VariableValues;
  answers: Answer[];
}

/** The selection, if there is one, and the whole tab. */
export function currentScopes(): Scope[] {
  const tab = { name: "Whole tab", text: tabText() };
  const selection = { name: "Selection", text: selectedText() };
  return (selection.text === tab.text ? [tab] : [selection, tab])
    .filter(({ text }) => /\S/.test(text))
    .map((scope) => ({ ...scope, variables: variablesIn(scope.text), answers: answersTo(scope.text) }));
}

function variablesIn(text: string): VariableValues {
  const used = new Set(referencesIn(text).map(({ name }) => name));
  return Object.fromEntries(Object.entries(activeVariables.peek()).filter(([name]) => used.has(name)));
}

/** A request that was edited since it was sent has no answer: the old one would mislead the reader. */
function answersTo(text: string): Answer[] {
  const locate = lineLocator(text);
  const requests = requestsIn(parse(text, { shallow: true })).map(({ from, to }) => ({
    text: text.slice(from, to),
    line: locate(from).line,
  }));
  const unanswered = Map.groupBy(requests, (request) => request.text);
  const answers: Answer[] = [];
  for (const result of activeResults.peek().list.peek()) {
    const outcome = result.outcome.peek();
    const twins = unanswered.get(result.text) ?? [];
    const sameLine = twins.findIndex(({ line }) => line === result.line);
    const [request] = twins.splice(Math.max(0, sameLine), 1);
    if (!request || outcome.state !== "answered") continue;
    const { reply, recorded } = outcome;
    answers.push({ line: request.line, title: result.title, reply, recordedAt: recorded?.at });
  }
  return answers;
}
