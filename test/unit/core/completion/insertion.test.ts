import { describe, expect, test } from "vitest";
import { accepted, api, optionsAt } from "../../../support/completion.ts";

const rules = {
  size: 10,
  order: { __one_of: ["asc", "desc"] },
  flag: { __one_of: [true, false] },
  fields: ["{field}"],
  match: { __template: { FIELD: "TEXT" }, "{field}": "" },
  script: { __template: { __raw: true, value: '"""\n  SOURCE\n"""' } },
  inner: { size: 10 },
};
const endpoints = {
  one: { methods: ["GET"], patterns: ["{index}/_one"], data_autocomplete_rules: rules },
  lines: { methods: ["GET"], patterns: ["{index}/_lines"], body: "ndjson", data_autocomplete_rules: rules },
};
const known = { ...api, definitions: { globals: {}, endpoints } };

const withStops = (snippet) =>
  snippet.map((piece) => (typeof piece === "string" ? piece : `‹${piece.stop}›`)).join("");

function inserts(body, label, result, path = "books/_one") {
  test(`${label} at ${JSON.stringify(body)}`, () => {
    const marked = `GET ${path}\n${body}`;
    const option = optionsAt(marked, known).find((candidate) => candidate.label === label);
    expect(accepted(marked, option, withStops)).toBe(`GET ${path}\n${result}`);
  });
}

describe("quotes", () => {
  inserts('{"flag":true,"si|"}', "size", '{"flag":true,"size": ‹10›}');
  inserts('{"flag":true,si|}', "size", '{"flag":true,"size": ‹10›}');
  inserts('{"si|de": 3}', "size", '{"size": 3}');
  inserts('{"order": "d|}', "desc", '{"order": "desc"}');
  inserts('{"order": |}', "desc", '{"order": "desc"}');
  inserts('{"flag": "t|"}', "true", '{"flag": true}');
  inserts('{"fields": ["author.n|ame"]}', "author.name.raw", '{"fields": ["author.name.raw"]}');
  inserts('{"fields": [s|]}', 'say "cut"', '{"fields": ["say \\"cut\\""]}', "films/_one");
});

describe("commas and brackets", () => {
  inserts('{\n  "flag": true // why\n  s|\n}', "size", '{\n  "flag": true, // why\n  "size": ‹10›\n}');
  inserts('{\n  "s|"\n  "flag": true\n}', "size", '{\n  "size": ‹10›,\n  "flag": true\n}');
  inserts('{"inner": {"s|', "size", '{"inner": {"size": ‹10›}}');
  inserts('{"inner": |}', "size", '{"inner": { "size": ‹10› }}');
  inserts("si|", "size", '{\n  "size": ‹10›\n}');
});

describe("templates", () => {
  inserts("{|}", "match", '{\n  "match": {\n    "‹FIELD›": "‹TEXT›"\n  }\n}');
  inserts('{"match": {|}}', "title", '{"match": {"title": "‹TEXT›"}}');
  inserts("{\n  |\n}", "script", '{\n  "script": """\n    ‹SOURCE›\n  """\n}');
  inserts("{|}\n{}", "match", '{"match": { "‹FIELD›": "‹TEXT›" }}\n{}', "books/_lines");
  inserts('{"fields":["t|\n{}', "title", '{"fields":["title"‹›]}\n{}', "books/_lines");
});
