import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { consoleLanguage } from "../../../web/editor/language.ts";
import { planInsertion } from "../../../web/features/history/insert.ts";

/** `|` marks the cursor, before and after. */
function inserted(marked, request = "PUT new") {
  const state = EditorState.create({
    doc: marked.replace("|", ""),
    selection: { anchor: marked.indexOf("|") },
    extensions: consoleLanguage(),
  });
  const edit = planInsertion(state, request);
  if (!edit) return undefined;
  const { doc, selection } = state.update(edit).state;
  return `${doc.sliceString(0, selection.main.head)}|${doc.sliceString(selection.main.head)}`;
}

test.each([
  ["|", "|PUT new\n"],
  ["GET a|", "GET a\n\n|PUT new\n"],
  ["GET a\n|\nGET b", "GET a\n\n|PUT new\n\nGET b"],
  ["GET a\n\n  |\n\nGET b", "GET a\n\n|PUT new\n\nGET b"],
  ["G|ET a\nGET b", "GET a\n\n|PUT new\n\nGET b"],
  ["POST a\n|\n{} # note\n\nGET b", "POST a\n\n{} # note\n\n|PUT new\n\nGET b"],
  ["POST _bulk\n{}\n|\n{}\n", "POST _bulk\n{}\n\n{}\n\n|PUT new\n"],
  ['POST a\n{"s":"""\n|\nGET b\n"""}', 'POST a\n{"s":"""\n\nGET b\n"""}\n\n|PUT new\n'],
  ["# about| a\n# more\nGET a\n", "# about a\n# more\nGET a\n\n|PUT new\n"],
  ["/* one\n|\ntwo */\n\nGET a", "/* one\n\ntwo */\n\n|PUT new\n\nGET a"],
  ['POST a\n{"half": |', 'POST a\n{"half": \n\n|PUT new\n'],
])("inserting into %j", (before, after) => {
  expect(inserted(before)).toBe(after);
});

test.each([
  ['|\n\n{"query": {}}', "POST a/_delete_by_query"],
  ["/* never closed\n|", "GET a /* closed */"],
])("%j would merge with %j, so there is no place", (before, request) => {
  expect(inserted(before, request)).toBeUndefined();
});
