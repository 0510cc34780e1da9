import { parse } from "../../../core/language/parser.ts";
import { listRequests } from "../../../core/language/requests.ts";
import { lineLocator } from "../../../core/language/source.ts";
import { listReferences, readsResponse } from "../../../core/language/variables.ts";
import type { ClusterResponse } from "../../api/proxy.ts";
import { selectedText, tabText } from "../../editor/current.ts";
import { activeResults, type Result } from "../../run/results.ts";
import { activeVariables, type VariableValues } from "../../state/variables.ts";

/** An answer on show, to a request that the shared text holds. */
export interface Answer {
  line: number;
  /** The request's first line, as typed, so that it gives away no variable's value. */
  title: string;
  reply: ClusterResponse;
  /** Set when the answer itself came with a share. */
  recordedAt?: string;
  /** It came with a share that left out a value which this page has, so the two must not travel together. */
  hasUnknownValues: boolean;
}

/** Something that can be shared, and what may go with it. */
export interface Scope {
  name: string;
  text: string;
  variables: VariableValues;
  answers: Answer[];
  /** How many responses on show no longer match their request, and are left out. */
  outdated: number;
}

interface ListedRequest {
  text: string;
  line: number;
  index: number;
}

/** The selection, if there is one, and the whole tab. */
export function currentScopes(): Scope[] {
  const tab = { name: "Whole tab", text: tabText() };
  const selection = { name: "Selection", text: selectedText() };
  return (selection.text === tab.text ? [tab] : [selection, tab])
    .filter(({ text }) => /\S/.test(text))
    .map((scope) => ({ ...scope, variables: variablesIn(scope.text), ...findAnswers(scope.text, tab.text) }));
}

function variablesIn(text: string): VariableValues {
  const used = new Set(listReferences(text).map(({ name }) => name));
  return Object.fromEntries(Object.entries(activeVariables.peek()).filter(([name]) => used.has(name)));
}

export function listSharedRequests(text: string): ListedRequest[] {
  const locate = lineLocator(text);
  return listRequests(parse(text, { shallow: true })).map(({ from, to }, index) => ({
    text: text.slice(from, to),
    line: locate(from).line,
    index,
  }));
}

function findAnswers(text: string, wholeTab: string): Pick<Scope, "answers" | "outdated"> {
  const results = activeResults.peek().list.peek();
  const values = activeVariables.peek();
  const answers = matchAnswers(text, results, values);
  // A response to a request outside the selection is not outdated.
  const answered =
    text === wholeTab ? results.filter(({ outcome }) => outcome.peek().state === "answered") : answers;
  return { answers, outdated: answered.length - answers.length };
}

/**
 * The responses that the text, with these values, would be asking for. Any other would mislead the reader:
 * one whose request or variables have changed since, or whose `${body.…}` read a response that is left out.
 */
export function matchAnswers(text: string, results: readonly Result[], values: VariableValues): Answer[] {
  const unanswered = Map.groupBy(listSharedRequests(text), (request) => request.text);
  const answers: Answer[] = [];
  let previous: { index: number; hasUnknownValues: boolean } | undefined;
  for (const result of results) {
    const before = previous;
    previous = undefined;
    const outcome = result.outcome.peek();
    const twins = unanswered.get(result.text) ?? [];
    const sameLine = twins.findIndex(({ line }) => line === result.line);
    const [request] = twins.splice(Math.max(0, sameLine), 1);
    if (!request || outcome.state !== "answered") continue;

    const { reply, recorded } = outcome;
    const sent = result.variables ?? {};
    const names = listReferences(result.text).map(({ name }) => name);
    const differing = names.filter((name) => readValue(sent, name) !== readValue(values, name));
    if (differing.some((name) => !recorded || Object.hasOwn(sent, name))) continue;
    const isChained = names.some((name) => readsResponse(name) && !Object.hasOwn(sent, name));
    if (isChained && before?.index !== request.index - 1) continue;

    const hasUnknownValues = differing.length > 0 || (isChained && before?.hasUnknownValues === true);
    answers.push({
      line: request.line,
      title: result.title,
      reply,
      recordedAt: recorded?.at,
      hasUnknownValues,
    });
    previous = { index: request.index, hasUnknownValues };
  }
  return answers;
}

function readValue(values: VariableValues, name: string): string | undefined {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}
