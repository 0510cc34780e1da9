import { EditorState } from "@codemirror/state";
import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { autoIndent } from "../../../web/editor/auto-indent.ts";
import { editorEnvironment } from "../../../web/editor/environment.ts";
import { requestEditor } from "../../../web/editor/extensions.ts";
import { parseWholeTree } from "../../../web/editor/language.ts";
import { toggleComment } from "../../../web/editor/line-commands.ts";
import { findChosenRequests, toNextEdge, toPreviousEdge } from "../../../web/editor/requests.ts";
import { convertPaste } from "../../../web/features/convert/paste-conversion.ts";

/** As much of an editor as a command uses. One `|` is the cursor, and two are the ends of a selection. */
function createView(marked) {
  const [before, selected, ...after] = marked.split("|");
  const messages = [];
  const notify = ({ message }) => messages.push(message);
  const fresh = EditorState.create({
    doc: marked.replaceAll("|", ""),
    selection: { anchor: before.length, head: before.length + (after.length > 0 ? selected.length : 0) },
    extensions: [requestEditor, editorEnvironment.of({ notify })],
  });
  // A new state parses for only 20 ms, and takes over a finished tree at its next transaction.
  parseWholeTree(fresh);
  const view = {
    state: fresh.update().state,
    messages,
    notify,
    dispatch(change) {
      view.state = change.state ?? view.state.update(change).state;
    },
  };
  return view;
}

test.each([
  ["GET a\nGET b\nGET c\n|", ["GET c"]],
  ["|GET a\nGET b\n|GET c\n", ["GET a", "GET b"]],
  ["DELETE a\n# GET b|", []],
])("the cursor or selection in %j chooses %j", (marked, chosen) => {
  const { state } = createView(marked);
  const requests = findChosenRequests(state, parseWholeTree(state));
  expect(requests.map(({ from, to }) => state.sliceDoc(from, to))).toEqual(chosen);
});

test("auto-indent formats a selection, keeps bulk lines, and says which request it left alone", () => {
  const view = createView('|GET a {"b":1}\nPOST _bulk\n{"index":{}}\n{"c":2}\nGET d\n{"e":1,}|');
  autoIndent(view);
  expect(view.state.sliceDoc()).toBe(
    'GET a\n{\n  "b": 1\n}\nPOST _bulk\n{"index": {}}\n{"c": 2}\nGET d\n{"e":1,}',
  );
  expect(view.messages).toEqual([
    expect.stringContaining("A request with an error was not indented. Line 9: Trailing comma"),
  ]);
});

test("the cursor steps from edge to edge of requests, past comments, and stops at the ends", () => {
  const view = createView("# top\nGET a\n{\n}\n\n# note\nGET bc\n# end|");
  const visited = [...Array(5).fill(toPreviousEdge), ...Array(4).fill(toNextEdge)].map((command) => {
    command(view);
    const { head } = view.state.selection.main;
    const line = view.state.doc.lineAt(head);
    return `${line.number}:${head - line.from}`;
  });
  expect(visited).toEqual(["7:6", "7:0", "4:1", "2:0", "2:0", "4:1", "7:0", "7:6", "7:6"]);
});

test.each([
  ['|GET a\n{\n  "b": 1\n}|', '# GET a\n# {\n#   "b": 1\n# }'],
  ['|# GET a\n# {\n#   "b": 1\n# }|', 'GET a\n{\n  "b": 1\n}'],
  ["|// GET a\n", "GET a\n"],
  ['POST _sql {"query": """\nSELE|CT 1\n"""}', 'POST _sql {"query": """\n-- SELECT 1\n"""}'],
  ['POST a/_update/1 {"script": """\nretu|rn;\n"""}', 'POST a/_update/1 {"script": """\n// return;\n"""}'],
])("a comment is toggled in %j with the mark of its language", (marked, text) => {
  const view = createView(marked);
  toggleComment(view);
  expect(view.state.sliceDoc()).toBe(text);
});

test.each([
  ['POST a\n{"a": ""} # |', "curl h/comment", []],
  ['POST a\n{"a": """|"""}', "curl h/string", []],
  ["GET a\n|", "curl h/a -d a=b", [expect.stringContaining("its body is not JSON")]],
])("in %j, the pasted text %j stays as it is", (marked, text, messages) => {
  const view = createView(marked);
  const before = view.state;
  const from = marked.indexOf("|");
  view.dispatch(before.replaceSelection(text));
  const hosts = { current: signal(undefined), config: signal(undefined) };
  convertPaste(
    view,
    { text, from, to: from + text.length, before, at: from },
    { hosts, notify: view.notify },
  );
  expect([view.state.sliceDoc(), view.messages]).toEqual([marked.replace("|", text), messages]);
});
