import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { lintRequest } from "../../../core/assist/lint/lint.ts";
import { findDiagnostics } from "../../../core/language/check.ts";
import { listRequests } from "../../../core/language/requests.ts";
import {
  checkFrom,
  diagnosticSource,
  findNextDiagnostic,
} from "../../../web/editor/diagnostics/navigation.ts";
import { consoleLanguage, toSource } from "../../../web/editor/language.ts";
import { api } from "../../support/completion.ts";

function create(doc) {
  const checked = [];
  const source = diagnosticSource.of((state, tree, range) => {
    checked.push(range);
    const text = toSource(state.doc);
    const warnings = listRequests(tree, range.from, range.to).flatMap((request) =>
      lintRequest(text, request, api, range),
    );
    return [...findDiagnostics(text, tree, {}, [range]), ...warnings];
  });
  return { state: EditorState.create({ doc, extensions: [consoleLanguage(), source] }), checked };
}

async function visitLines(start, count, isBackward) {
  let state = start;
  const lines = [];
  while (lines.length < count) {
    const { from, to } = await findNextDiagnostic(state, isBackward);
    state = state.update({ selection: { anchor: from, head: to } }).state;
    lines.push(state.doc.lineAt(from).number);
  }
  return lines;
}

const FILLER = "GET _search\n".repeat(4000);

test("the search reaches every diagnostic of a long text in both directions, and goes round", async () => {
  const { state } = create(`GET _search?siez=1\n${FILLER}GET _search\n{"size": 1,}\n${FILLER}GET _search\n{`);
  expect(await visitLines(state, 4, false)).toEqual([1, 4003, 8005, 1]);
  expect(await visitLines(state, 4, true)).toEqual([8005, 4003, 1, 8005]);
});

test("the search finds nothing in a sound text, and stops at the first part with a diagnostic", async () => {
  expect(await findNextDiagnostic(create(FILLER).state, false)).toBeUndefined();
  expect(await findNextDiagnostic(create("").state, true)).toBeUndefined();
  const { state, checked } = create(`GET _search?siez=1\n${FILLER}`);
  await findNextDiagnostic(state, false);
  expect(checked).toHaveLength(1);
});

test.each([300, 3000])("each of the %i warnings of one bulk request is found once", async (count) => {
  const { state } = create(`POST a/_bulk\n${'{"delete":{"_idd":"1"}}\n'.repeat(count)}`);
  const lines = (await Array.fromAsync(checkFrom(state, 0)))
    .flat()
    .map(({ from }) => state.doc.lineAt(from).number);
  expect(lines).toEqual(Array.from({ length: count }, (_, index) => index + 2));
});

test("a long search lets other tasks run, and ends when it is not wanted any more", async () => {
  const { state, checked } = create(`${FILLER.repeat(50)}GET _search?siez=1`);
  let isWanted = true;
  setImmediate(() => {
    isWanted = false;
  });
  expect(await findNextDiagnostic(state, false, () => isWanted)).toBeUndefined();
  expect(checked.at(-1)?.to ?? 0).toBeLessThan(state.doc.length);
});
