import { parse } from "../../../core/language/parser.ts";
import { listRequests } from "../../../core/language/requests.ts";
import { createLineLocator } from "../../../core/language/source.ts";
import { listReferences, readsResponse } from "../../../core/language/variables.ts";
import type { ClusterResponse } from "../../api/proxy.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import type { Result } from "../../run/results.ts";
import type { VariableValues } from "../variables/variables.ts";

/** A result in the response pane. It lacks `response` unless one was received. */
export interface ShownResult extends Pick<Result, "title" | "text" | "line" | "variables"> {
  response?: ClusterResponse;
  /** Set when the response itself came with a share. */
  recorded?: { at?: string };
}

/** A request of the shared text, with the response that may go along. */
export interface SharedResult {
  line: number;
  /** The request's first line, as typed, so that it gives away no variable's value. */
  title: string;
  response: ClusterResponse;
  recordedAt?: string;
  /** It came with a share that left out a variable's value, so it must not be shared with this page's value. */
  hasUnknownValues: boolean;
}

/** Something that can be shared, and what may go with it. */
export interface Scope {
  name: string;
  text: string;
  variables: VariableValues;
  results: SharedResult[];
  /** How many responses in the pane are left out because they do not match their request any more. */
  outdated: number;
}

/** The selection, if there is one, and the whole tab. */
export function listScopes(editor: EditorHandle, shown: ShownResult[], values: VariableValues): Scope[] {
  const tab = { name: "Whole tab", text: editor.text() };
  const selection = { name: "Selection", text: editor.selectedText() };
  return (selection.text === tab.text ? [tab] : [selection, tab])
    .filter(({ text }) => /\S/.test(text))
    .map(({ name, text }) => {
      const results = matchResults(text, shown, values);
      // A response to a request outside the selection is not outdated.
      const outdated =
        text === tab.text ? shown.filter(({ response }) => response).length - results.length : 0;
      return { name, text, variables: findUsedVariables(text, values), results, outdated };
    });
}

function findUsedVariables(text: string, values: VariableValues): VariableValues {
  const used = new Set(listReferences(text).map(({ name }) => name));
  return Object.fromEntries(Object.entries(values).filter(([name]) => used.has(name)));
}

export function listSharedRequests(text: string): { text: string; line: number; index: number }[] {
  const locate = createLineLocator(text);
  return listRequests(parse(text, { shallow: true })).map(({ from, to }, index) => ({
    text: text.slice(from, to),
    line: locate(from).line,
    index,
  }));
}

/**
 * The results whose request the text would send again with these values. Any other would mislead the reader:
 * one whose request or variables have changed since, or whose `${body.…}` read a response that is left out.
 */
export function matchResults(text: string, shown: ShownResult[], values: VariableValues): SharedResult[] {
  const unmatched = Map.groupBy(listSharedRequests(text), (request) => request.text);
  const results: SharedResult[] = [];
  let previous: { index: number; hasUnknownValues: boolean } | undefined;
  for (const result of shown) {
    const { title, response, recorded, variables: sent = {} } = result;
    const before = previous;
    previous = undefined;
    const candidates = unmatched.get(result.text) ?? [];
    const sameLine = candidates.findIndex(({ line }) => line === result.line);
    const [request] = candidates.splice(Math.max(0, sameLine), 1);
    if (!request || !response) continue;

    const names = listReferences(result.text).map(({ name }) => name);
    const differing = names.filter((name) => readValue(sent, name) !== readValue(values, name));
    if (differing.some((name) => !recorded || Object.hasOwn(sent, name))) continue;
    const isChained = names.some((name) => readsResponse(name) && !Object.hasOwn(sent, name));
    if (isChained && before?.index !== request.index - 1) continue;

    const hasUnknownValues = differing.length > 0 || (isChained && before?.hasUnknownValues === true);
    results.push({ line: request.line, title, response, recordedAt: recorded?.at, hasUnknownValues });
    previous = { index: request.index, hasUnknownValues };
  }
  return results;
}

function readValue(values: VariableValues, name: string): string | undefined {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}
