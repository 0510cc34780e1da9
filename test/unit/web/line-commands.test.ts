import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { codeFolding, foldable, foldEffect, foldedRanges } from "@codemirror/language";
import { EditorSelection, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { describe, expect, test } from "vitest";
import { consoleLanguage, parseWholeTree } from "../../../web/editor/language.ts";
import { toggleComment, wholeFolds, withWholeFolds } from "../../../web/editor/line-commands.ts";

const ABOVE = 'POST b/_bulk\n{"index":{}}\n{"a":1}';
const BODY = '\n{"delete":{"_id":"1"}}\n{"delete":{"_id":"2"}}';
const BULK = `POST a/_bulk${BODY}`;
const INNER = 'GET a\n{\n  "query": {\n    "match_all": {}\n  },\n  "size": 1\n}';

/** `|` is a cursor, `«…»` a selection, and `▸` folds its line. */
function create(marked) {
  const ranges = [];
  const folded = [];
  let doc = "";
  let anchor = 0;
  for (const character of marked) {
    if (character === "|") ranges.push(EditorSelection.cursor(doc.length));
    else if (character === "«") anchor = doc.length;
    else if (character === "»") ranges.push(EditorSelection.range(anchor, doc.length));
    else if (character === "▸") folded.push(doc.length);
    else doc += character;
  }
  const fresh = EditorState.create({
    doc,
    selection: EditorSelection.create(ranges),
    extensions: [consoleLanguage(), codeFolding(), wholeFolds, EditorState.allowMultipleSelections.of(true)],
  });
  // A new state parses for only 20 ms, and takes over a finished tree at its next transaction.
  parseWholeTree(fresh);
  const { state } = fresh.update();
  const lines = folded.map((position) => state.doc.lineAt(position));
  return state.update({ effects: lines.map(({ from, to }) => foldEffect.of(foldable(state, from, to))) })
    .state;
}

function run(state, command) {
  let after = state;
  command({ state, dispatch: (transaction) => (after = transaction.state) });
  return after;
}

const bindings = [...defaultKeymap, indentWithTab].map(withWholeFolds);
const press = (state, name) => run(state, bindings.find(({ key }) => key === name).run);

/** The text as the user sees it. */
function shown(state) {
  let text = "";
  let done = 0;
  for (const fold = foldedRanges(state).iter(); fold.value; fold.next()) {
    if (fold.from >= done) text += `${state.sliceDoc(done, fold.from)}…`;
    done = Math.max(done, fold.to);
  }
  return text + state.sliceDoc(done);
}

const copied = (state, text) => state.facet(EditorView.clipboardOutputFilter)[0](text, state);

describe.each([
  ["a cursor at the start", `▸|POST a/_bulk${BODY}`],
  ["a cursor in front of the fold", `▸POST a/_bulk|${BODY}`],
  ["a cursor behind the fold", `▸${BULK}|`],
  ["a selected word", `▸POST «a»/_bulk${BODY}`],
  ["a selection up to the fold", `▸«POST a/_bulk»${BODY}`],
  ["cursors on both sides of the fold", `▸PO|ST a/_bulk${BODY}|`],
])("a folded request with %s", (_name, marked) => {
  const state = create(`${ABOVE}\n${marked}\nGET c`);

  test("is commented and uncommented whole", () => {
    const commented = run(state, toggleComment);
    expect(commented.sliceDoc()).toBe(`${ABOVE}\n${BULK.replace(/^/gm, "# ")}\nGET c`);
    expect(shown(commented)).toBe(`${ABOVE}\n# POST a/_bulk…\nGET c`);
    expect(run(commented, toggleComment).sliceDoc()).toBe(state.sliceDoc());
  });

  test.each([
    ["Shift-Mod-k", `${ABOVE}\nGET c`],
    ["Alt-ArrowDown", `${ABOVE}\nGET c\n${BULK}`],
    ["Alt-ArrowUp", `POST b/_bulk\n{"index":{}}\n${BULK}\n{"a":1}\nGET c`],
    ["Shift-Alt-ArrowDown", `${ABOVE}\n${BULK}\n${BULK}\nGET c`],
    ["Shift-Alt-ArrowUp", `${ABOVE}\n${BULK}\n${BULK}\nGET c`],
  ])("is taken whole by %s, and stays folded", (key, text) => {
    expect(press(state, key).sliceDoc()).toBe(text);
    expect(shown(press(state, key))).toBe(text.replaceAll(BODY, "…"));
  });

  test.each(["Tab", "Mod-]"])("is indented whole by %s", (key) => {
    const indented = press(state, key);
    expect(indented.sliceDoc()).toBe(`${ABOVE}\n${BULK.replace(/^/gm, "  ")}\nGET c`);
    expect(press(indented, "Mod-[").sliceDoc()).toBe(state.sliceDoc());
  });

  test("is selected whole as a line", () => {
    const { from, to } = press(state, "Alt-l").selection.main;
    expect(state.sliceDoc(from, to)).toBe(`${BULK}\n`);
  });
});

test("a selection takes the folded line that it ends in, but not one that it only reaches", () => {
  expect(press(create(`GET «c\n▸PO»ST a/_bulk${BODY}\nGET d`), "Shift-Mod-k").sliceDoc()).toBe("GET d");
  expect(press(create(`GET «c\n»▸${BULK}`), "Shift-Mod-k").sliceDoc()).toBe(BULK);
});

test("a line moves past a whole fold, in both directions", () => {
  const state = create(`GET |c\n▸${BULK}\nGET d`);
  const down = press(state, "Alt-ArrowDown");
  expect(shown(down)).toBe("POST a/_bulk…\nGET c\nGET d");
  const up = press(down, "Alt-ArrowUp");
  expect([up.sliceDoc(), shown(up), up.selection.main.head]).toEqual([state.sliceDoc(), shown(state), 4]);
});

test("several cursors each take their own fold", () => {
  const state = create(`▸|${BULK}\nGET c\n▸|${BULK}\nGET d`);
  expect(press(state, "Shift-Mod-k").sliceDoc()).toBe("GET c\nGET d");
  expect(shown(press(state, "Alt-ArrowDown"))).toBe("GET c\nPOST a/_bulk…\nGET d\nPOST a/_bulk…");
  expect(shown(press(state, "Shift-Alt-ArrowUp")).match(/_bulk…\n/g)).toHaveLength(4);
  expect(copied(state, "")).toBe(`${BULK}\n${BULK}`);
});

test("a folded object is taken with the line of its closing brace", () => {
  const state = create(INNER.replace('"query"', '▸|"query"'));
  expect(press(state, "Shift-Mod-k").sliceDoc()).toBe('GET a\n{\n  "size": 1\n}');
  expect(shown(press(state, "Alt-ArrowDown"))).toBe('GET a\n{\n  "size": 1\n  "query": {…},\n}');
  expect(run(state, toggleComment).sliceDoc()).toContain(
    '  # "query": {\n  #   "match_all": {}\n  # },\n  "size"',
  );
});

test("two folds on one visible line are taken together", () => {
  const state = create('GET a\n[\n|▸{\n"a": 1\n}, ▸{\n"b": 2\n}\n]');
  expect(press(state, "Shift-Mod-k").sliceDoc()).toBe("GET a\n[\n]");
});

test("cut and copy take the folded line of a cursor", () => {
  const state = create(`GET c\n▸POST |a/_bulk${BODY}\nGET d`);
  const { from, to } = state.doc.line(2);
  expect(copied(state, "POST a/_bulk")).toBe(BULK);
  expect(state.update({ changes: { from, to: to + 1 }, userEvent: "delete.cut" }).state.sliceDoc()).toBe(
    "GET c\nGET d",
  );
});

test.each(["delete.cut", "delete.selection"])(
  "%s takes a fold with all the text in front of it",
  (userEvent) => {
    const remove = (state) => state.update(state.replaceSelection(""), { userEvent }).state.sliceDoc();
    const whole = create(`GET c\n▸«POST a/_bulk»${BODY}\nGET d`);
    expect([copied(whole, "POST a/_bulk"), remove(whole)]).toEqual([BULK, "GET c\n\nGET d"]);
    const part = create(`▸POST a/«_bulk»${BODY}`);
    expect([copied(part, "_bulk"), remove(part)]).toEqual(["_bulk", `POST a/${BODY}`]);
  },
);

test.each(["input", "input.type", "input.type.compose", "input.paste"])(
  "%s replaces a fold with all the text in front of it",
  (userEvent) => {
    const replace = (state) => {
      const { state: after } = state.update(state.replaceSelection("# x"), { userEvent });
      return `${after.sliceDoc(0, after.selection.main.head)}|${after.sliceDoc(after.selection.main.head)}`;
    };
    expect(replace(create(`${ABOVE}\n▸«POST a/_bulk»${BODY}\nGET d`))).toBe(`${ABOVE}\n# x|\nGET d`);
    expect(replace(create(`▸POST a/«_bulk»${BODY}`))).toBe(`POST a/# x|${BODY}`);
  },
);

test("Enter replaces a selected fold, but typed brackets and Replace keep its body", () => {
  const state = create(`▸«POST a/_bulk»${BODY}`);
  expect(press(state, "Enter").sliceDoc()).toBe("\n");
  const changes = [
    { from: 0, insert: "[" },
    { from: state.selection.main.to, insert: "]" },
  ];
  expect(state.update({ changes, userEvent: "input.type" }).state.sliceDoc()).toBe(`[POST a/_bulk]${BODY}`);
  const replaced = state.update(state.replaceSelection("POST b/_bulk"), { userEvent: "input.replace" });
  expect(replaced.state.sliceDoc()).toBe(`POST b/_bulk${BODY}`);
});

test("a block comment takes a fold with all the text in front of it", () => {
  expect(press(create(`▸«POST a/_bulk»${BODY}`), "Alt-A").sliceDoc()).toBe(`/* ${BULK} */`);
});

test("a copied line is pasted above a fold, not into it", () => {
  const state = create(`▸${BULK}|`);
  const changes = { from: state.doc.line(3).from, insert: "GET c\n" };
  expect(shown(state.update({ changes, userEvent: "input.paste" }).state)).toBe("GET c\nPOST a/_bulk…");
});

test.each([
  ["|POST a/_bulk", "#", false],
  ["POST a/_bulk|", "\n", false],
  ["«POST a/_bulk»", "x", false],
  ["POST a|/_bulk", "x", true],
  ["POST a/_bulk|", "?", true],
  ["|POST a/_bulk", "\n", true],
])("in %j, typing %j leaves the fold closed: %s", (head, typed, isClosed) => {
  const state = create(`▸${head}${BODY}`);
  expect(shown(state.update(state.replaceSelection(typed)).state).includes("…")).toBe(isClosed);
});
