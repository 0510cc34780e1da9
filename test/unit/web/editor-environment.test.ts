import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { extension as completion, findSuggestions } from "../../../web/editor/completion/completion.ts";
import { checkFrom } from "../../../web/editor/diagnostics/navigation.ts";
import { createResource, editorEnvironment } from "../../../web/editor/environment.ts";
import { requestEditor } from "../../../web/editor/extensions.ts";
import { extension as guidance } from "../../../web/editor/guidance.ts";
import { api } from "../../support/completion.ts";

const definitions = createResource(async () => api.definitions);
await definitions.load();

function create(doc, environment) {
  const extensions = [
    requestEditor,
    guidance,
    completion,
    environment ? editorEnvironment.of(environment) : [],
  ];
  return EditorState.create({ doc, selection: { anchor: doc.length }, extensions });
}

function createEnvironment(values, product) {
  return {
    definitions,
    variables: { values: signal(values), tabRows: signal([]) },
    engine: signal({ product }),
  };
}

async function listUnderlined(state) {
  const diagnostics = (await Array.fromAsync(checkFrom(state, 0))).flat();
  return diagnostics.map(({ from, to }) => state.sliceDoc(from, to));
}

function listSuggestions(state) {
  return findSuggestions(new CompletionContext(state, state.doc.length, true))?.options.map(
    ({ label }) => label,
  );
}

test("two editors check the same text by their own variables and engine", async () => {
  const text = "GET ${books}/_search?search_pipeline=${pipeline}";
  const environment = createEnvironment({ books: "b" }, "elasticsearch");
  const first = create(text, environment);
  const second = create(text, createEnvironment({ pipeline: "p" }, "opensearch"));
  expect(await listUnderlined(first)).toEqual(["search_pipeline", "${pipeline}"]);
  expect(await listUnderlined(second)).toEqual(["${books}"]);

  environment.engine.value = { product: "opensearch" };
  environment.variables.values.value = { books: "b", pipeline: "p" };
  expect(await listUnderlined(first)).toEqual([]);
  expect(await listUnderlined(second)).toEqual(["${books}"]);
});

test("two editors complete their own variables", () => {
  const first = create("GET ${", createEnvironment({ books: "b" }, "elasticsearch"));
  const second = create("GET ${", createEnvironment({ films: "f" }, "opensearch"));
  expect(listSuggestions(first)).toEqual(["books"]);
  expect(listSuggestions(second)).toEqual(["films"]);
});

test("an editor with no environment checks syntax, and offers nothing that needs a page", async () => {
  const state = create('GET ${books}/_search?siez=1\n{"size": 1,}\nGET _sea');
  expect(await listUnderlined(state)).toEqual(["${books}", ","]);
  const [[unknownVariable]] = await Array.fromAsync(checkFrom(state, 0));
  expect(unknownVariable.actions).toBeUndefined();
  expect(listSuggestions(state)).toBeUndefined();
  expect(listSuggestions(create("GET _sea", { definitions }))).toContain("_search");
});

test("a resource is fetched once, and again after a failure only when it is loaded", async () => {
  let calls = 0;
  const resource = createResource(async () => {
    calls += 1;
    if (calls === 1) throw new Error("offline");
    return "value";
  });
  expect(resource.request()).toBeUndefined();
  await expect(resource.load()).rejects.toThrow("offline");
  expect(resource.request()).toBeUndefined();
  expect(calls).toBe(1);
  expect(await Promise.all([resource.load(), resource.load()])).toEqual(["value", "value"]);
  expect([resource.request(), calls]).toEqual(["value", 2]);
});
