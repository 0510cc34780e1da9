import { describe, expect, test } from "vitest";
import { assemble } from "../../../definitions/build/assemble.ts";
import { DefinitionFile, formatDiagnostic } from "../../../definitions/build/file.ts";

const route = { methods: ["POST"], patterns: ["_plugin"] };
const specified = {
  globals: { shared: { size: { __type: "number" } } },
  endpoints: {
    search: {
      methods: ["GET"],
      patterns: ["_search"],
      data_autocomplete_rules: { __scope_link: "GLOBAL.shared" },
    },
    info: { methods: ["GET"], patterns: [""] },
  },
};

function build(...contents) {
  const texts = contents.map((content) => (typeof content === "string" ? content : JSON.stringify(content)));
  const files = texts.map((text, index) => new DefinitionFile(`${"abc"[index]}.json`, text));
  const { definitions, diagnostics } = assemble(specified, files);
  return { definitions, lines: diagnostics.map(formatDiagnostic) };
}

/** The one error must point at the `|`, which is taken out of the text. */
function expectRefusal(marked, message) {
  const before = marked.split("|")[0].replace("\uFEFF", "").split("\n");
  const { definitions, lines } = build(marked.replace("|", ""));
  expect(lines).toEqual([expect.stringContaining(message)]);
  expect(lines[0].split(": error: ")[0]).toBe(`a.json:${before.length}:${before.at(-1).length + 1}`);
  expect(definitions).toBeUndefined();
}

describe("a file", () => {
  test.each([
    ["|", "Not JSON. The text ends too soon"],
    ['{\n  "a": {},\n|}', "Not JSON"],
    ['{\r\n  "a": {}\r\n  |"b": {}\r\n}', "Not JSON"],
    ['{\n  "a": [1,\n  |]\n}', "Not JSON"],
    ['{\n  "a": |GET\n}', 'Not JSON. Unexpected "GET"'],
    ["{\n  \"a\": |'x'\n}", "Not JSON"],
    ['{\n  |// why\n  "a": {}\n}', "Not JSON"],
    ['{ "a": "\\|d" }', "Not JSON"],
    ['{ "a": {\n|', "Not JSON"],
    ["{}\n|{}", "Not JSON"],
    ['\uFEFF{ "a" |1 }', "Not JSON"],
    ["|[]", "Expected an object, found an array"],
    ["|null", "Expected an object, found null"],
    ['{ |"a": [] }', "a: Expected an object, found an array"],
    ['{ |"GLOBAL": 1 }', "Expected an object, found 1"],
    ['{ "GLOBAL": { |"a.b": {} } }', "has no dot"],
    ['{ "info": { "priority": 1 },\n  |"info": { "priority": 2 } }', "appears twice"],
    ['{ |"serch": { "priority": 1 } }', 'needs "methods" and "patterns". Did you mean "search"?'],
    ['{ |"a": { "methods": ["GET"] } }', '"patterns"'],
    ['{ |"a": { "methods": [], "patterns": ["_a"] } }', '"methods"'],
  ])("%j", expectRefusal);
});

describe("an endpoint", () => {
  test.each([
    ['|"pattern": []', 'search > pattern: Unknown key. Did you mean "patterns"?'],
    ['|"colour": 1', "The keys here are methods, patterns"],
    ['|"methods": "GET"', 'Expected an array, found "GET"'],
    ['"methods": ["GET", |"FETCH"]', "methods > 1: Expected one of GET, POST"],
    ['"patterns": [|1]', "Expected a string, found 1"],
    ['"patterns": [|"GET _a"]', "a path alone"],
    ['"patterns": [|"_a?b=1"]', "a path alone"],
    ['"patterns": [|"_a//b"]', "no empty segment"],
    ['"patterns": [|"_a/{b"]', '"{b" is not a parameter'],
    ['"patterns": [|"_a/x{b}"]', "a whole segment"],
    ['"pattern_methods": { |"_b": ["GET"] }', 'not one of "patterns"'],
    ['|"priority": "1"', "Expected a number"],
    ['|"read_only": "false"', "Expected true or false"],
    ['|"documentation": "javascript:void(0)"', "http(s)"],
    ['"availability": { |"severless": true }', 'Did you mean "serverless"?'],
    ['|"url_params": ["a"]', "Expected an object"],
    ['"url_params": { |"a": {} }', "found an object"],
    ['"url_components": { |"a": "b" }', "Expected an array"],
    ['"url_param_notes": { "a": { |"type": "int" } }', "one of string, number, boolean"],
    ['|"data_autocomplete_rules": "a"', "Expected an object"],
  ])("%s", (member, message) => expectRefusal(`{ "search": {\n  ${member}\n} }`, message));
});

describe("a rule", () => {
  test.each([
    ['|"__oneof": []', 'Unknown directive. Did you mean "__one_of"?'],
    ['|"_scope_link": "."', 'Did you mean "__scope_link"?'],
    ['|"__one_of": "a"', "Expected an array"],
    ['"b": [{ |"__any_of": {} }]', "a > b > 0 > __any_of: Expected an array"],
    ['|"__scope_link": 1', "Expected a string"],
    ['|"__scope_link": ""', "leads to no rule"],
    ['|"__scope_link": "GLOBAL.shard"', 'leads to no rule. Did you mean "GLOBAL.shared"?'],
    ['|"__scope_link": "search.nothing"', "leads to no rule"],
    ['|"__scope_link": "info"', "leads to no rule"],
    ['|"__scope_link": ".b"', "leads to no rule"],
    ['|"__scope_link": "constructor"', "leads to no rule"],
    ['|"__scope_link": ".a"', "leads back here"],
    ['"__one_of": [1, { |"__scope_link": ".a" }]', "leads back here"],
    ['"__type": "string", |"__one_of": [1]', 'cannot be combined with "__type"'],
    ['"__condition": { |"lines_regex": "(" }', "Invalid regular expression"],
    ['"__condition": { |"line_regex": "a" }', 'Did you mean "lines_regex"?'],
    ['|"__condition": {}', 'needs "lines_regex"'],
    ['|"__raw": true', 'belongs in a "__template"'],
    ['"__template": { |"b": { "__raw": true } }', "Raw text is written"],
    ['"__notes": { "b": { |"requierd": true } }', 'Did you mean "required"?'],
    ['|"__variants": { "tag": "type" }', 'needs "tag" and "cases"'],
    ['|"__variants": { "tag": "type", "default": "b", "cases": {} }', "not one of the cases"],
  ])("%s", (member, message) =>
    expectRefusal(`{ "search": { "data_autocomplete_rules": { "a": {\n  ${member}\n} } } }`, message),
  );
});

test("every malformed file is named at once", () => {
  expect(build("{", {}, "[]").lines.map((line) => line.split(":")[0])).toEqual(["a.json", "c.json"]);
});

test("an unknown live value is a warning in a body, and nothing in a URL", () => {
  const rules = { a: "{feild}", "{type}": 1, b: "{field}" };
  const { definitions, lines } = build({
    a: { ...route, patterns: ["_a/{b}"], data_autocomplete_rules: rules },
  });
  expect(definitions.endpoints.a).toBeDefined();
  expect(lines).toEqual([
    expect.stringMatching(/^a.json:1:\d+: warning: .*\{type\} is not a live value/),
    expect.stringMatching(/^a.json:1:\d+: warning: .*Did you mean "\{field\}"/),
  ]);
});

test("a link may lead into a later file, but not to what one removes", () => {
  const linking = { a: { ...route, data_autocomplete_rules: { __scope_link: "GLOBAL.later" } } };
  expect(build(linking, { GLOBAL: { later: {} } }).lines).toEqual([]);
  expect(build({ GLOBAL: { shared: null } }).lines).toEqual([
    expect.stringContaining('"GLOBAL.shared" leads to no'),
  ]);
});

test("files merge: null removes, and one kind of rule replaces another", () => {
  const first = { GLOBAL: { shared: { size: { __one_of: [1] }, a: { __template: { b: 1 } }, c: 1 } } };
  const second = { GLOBAL: { shared: { a: { __template: { d: null } }, c: null } }, info: null };
  const third = { GLOBAL: { fresh: { missing: null, __scope_link: null } } };
  const { globals, endpoints } = build(first, second, third).definitions;
  expect(globals).toEqual({
    shared: { size: { __one_of: [1] }, a: { __template: { d: null } } },
    fresh: { missing: null },
  });
  expect(Object.keys(endpoints)).toEqual(["search"]);
});
