import { readFileSync } from "node:fs";
import { CompletionContext, closeBrackets, insertBracket } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { extension as completion, findSuggestions } from "../../../web/editor/completion/completion.ts";
import { completeApi } from "../../../web/editor/completion/suggestions.ts";
import { diagnosticSource } from "../../../web/editor/diagnostics/navigation.ts";
import { underlines } from "../../../web/editor/diagnostics/underlines.ts";
import { createResource, editorEnvironment } from "../../../web/editor/environment.ts";
import { consoleLanguage, parseWholeTree } from "../../../web/editor/language.ts";
import { api } from "../../support/completion.ts";

const TOUR = readFileSync(new URL("../../../web/tour.console", import.meta.url), "utf8");
const ELASTICSEARCH = { product: "elasticsearch", version: "8.19.2", flavour: "stack" };
const OPENSEARCH = { product: "opensearch", version: "2.19.0", flavour: "stack" };

const definitions = createResource(async () => api.definitions);
await definitions.load();

/** An editor's state once its definitions have arrived, with the cursor at `anchor`. */
function create(doc, engine?, anchor = doc.length) {
  const variables = { values: signal({ index: "books", size: "5" }), tabRows: signal([]) };
  const environment = editorEnvironment.of({ definitions, variables, engine: signal(engine) });
  const extensions = [consoleLanguage(), closeBrackets(), completion, underlines, environment];
  const fresh = EditorState.create({ doc, selection: { anchor }, extensions });
  // A new state parses for only 20 ms, and takes over a finished tree at its next transaction.
  parseWholeTree(fresh);
  return fresh.update().state;
}

function listMarked(doc, engine) {
  const state = create(doc, engine);
  return state
    .facet(diagnosticSource)
    .flatMap((source) => source(state, parseWholeTree(state), { from: 0, to: doc.length }))
    .map(({ from, to, severity }) => `${severity} ${doc.slice(from, to).replaceAll('"', "")}`);
}

test.each([
  [ELASTICSEARCH, ["warning unheard_of", "warning qeury"]],
  [OPENSEARCH, ["warning qeury"]],
])("unknown keys are reported as far as the definitions describe %j", (engine, marked) => {
  expect(listMarked('POST _search\n{"unheard_of": 1, "qeury": {}}', engine)).toEqual(marked);
});

test.each([ELASTICSEARCH, OPENSEARCH])("the tour has no warning on $product", (engine) => {
  expect(listMarked(`${TOUR}\nGET _search?siez=1\n`, engine)).toEqual(["warning siez"]);
});

test.each([
  ["GET _search", "_search", true],
  ["GET _cat/indices?v", "v", true],
  ["GET _search?explain=true", "true", true],
  ["GET books/", "_search", true],
  ["GET _nodes/st", "stats", true],
  ["GE", "GET", false],
])("after %j, while %s is offered, Enter starts a new line: %s", (line, label, yieldsEnter) => {
  const { options } = completeApi(new CompletionContext(create(line), line.length, false));
  expect(options.map((option) => option.label)).toContain(label);
  expect(options[0].yieldsEnter).toBe(yieldsEnter);
});

test.each([
  "GET |",
  "GET |/_doc/${size}",
  "GET a?q=|&b",
  "GET a\nX-Opaque-Id: |",
  'GET a\n{"a": "x |"}',
  'GET a\n{"a": """|"""}',
  'GET a\n{"a": |}',
  'GET a\n{"a": [|,1]}',
])("a variable is completed in %j, with one closing brace", (marked) => {
  const view = {
    state: create(marked.replace("|", ""), undefined, marked.indexOf("|")),
    dispatch(change) {
      view.state = view.state.update(change).state;
    },
  };
  function type(text) {
    for (const key of text) {
      view.state = (
        insertBracket(view.state, key) ?? view.state.update(view.state.replaceSelection(key))
      ).state;
    }
  }
  const suggest = () =>
    findSuggestions(new CompletionContext(view.state, view.state.selection.main.head, false));

  type("${");
  expect(suggest().options.map(({ label }) => label)).toEqual(["index", "size"]);
  type("in");
  const { from, options } = suggest();
  options[0].apply(view, options[0], from, view.state.selection.main.head);
  type("!");
  expect(view.state.sliceDoc()).toBe(marked.replace("|", "${index}!"));
});
