import { expect, test } from "vitest";
import { loadApi } from "../../../../cli/definitions.ts";
import { complete as suggest } from "../../../../cli/library.ts";
import { complete } from "../../../../core/assist/completion/complete.ts";
import { plainText } from "../../../../core/assist/completion/option.ts";
import { parse } from "../../../../core/language/parser.ts";
import { type Call, FRAMES } from "./requests.ts";
import { templates } from "./written.ts";

const api = await loadApi();
const CURSOR = "‸";

function accept(marked: string, label: string) {
  const text = marked.replace(CURSOR, "");
  const { options = [] } = complete(text, parse(text), marked.indexOf(CURSOR), api) ?? {};
  const insertion = options.find((option) => option.label === label)?.insertion();
  if (!insertion) throw new Error(`${label} is not offered in ${marked}`);
  return [...insertion.edits, { ...insertion, insert: plainText(insertion.snippet) }]
    .sort((one, other) => other.from - one.from)
    .reduce((result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to), text);
}

function callOf(text: string) {
  const [head, ...lines] = text.split("\n");
  const isNdjson = /_bulk|_msearch/.test(head!);
  return [head, ...(isNdjson ? lines : [lines.join("")]).map((line) => JSON.parse(line))];
}

const textOf = ([head, ...lines]: Call) => [head, ...lines.map((line) => JSON.stringify(line))].join("\n");

test.each(templates.filter(({ owner, key }) => key && owner in FRAMES))(
  "accepting $title inserts its template",
  ({ owner, key = "", template }) => {
    const frame = FRAMES[owner]!;
    const marked = textOf(frame({ [key]: CURSOR }, key)).replace(`"${key}":"${CURSOR}"`, `"${CURSOR}"`);
    expect(callOf(accept(marked, key))).toEqual(frame({ [key]: template }, key));
  },
);

test.each([
  ["GET _search\n{‸}", "sort", { sort: [{ FIELD: { order: "desc" } }] }],
  ["GET _search\n{‸}", "fields", { fields: ["FIELD"] }],
  ["GET _search\n{‸}", "highlight", { highlight: { fields: { FIELD: {} } } }],
  ["PUT books\n{‸}", "mappings", { mappings: { properties: { FIELD: { type: "TYPE" } } } }],
  ["POST _mget\n{‸}", "docs", { docs: [{ _index: "INDEX", _id: "ID" }] }],
  ["POST books/_update/1\n{‸}", "script", { script: { source: "SCRIPT" } }],
  [
    "PUT books/_mapping\n{‸}",
    "dynamic_templates",
    { dynamic_templates: [{ NAME: { match_mapping_type: "string", mapping: { type: "keyword" } } }] },
  ],
])("in %j, %s gets the template of its type", (marked, label, body) => {
  expect(callOf(accept(marked, label))[1]).toEqual(body);
});

test.each([
  ["GET _search\n{‸}", "query aggs size sort"],
  ['GET _search\n{"query": {‸}}', "bool match term terms range"],
  ['GET _search\n{"aggs": {"a": {‸}}}', "terms date_histogram aggs avg"],
  ['PUT books\n{"mappings": {"properties": {"a": {"type": "‸"}}}}', "keyword text date long"],
  ['PUT books\n{"mappings": {"properties": {"a": {"type": "text", ‸}}}}', "analyzer fields"],
  ['PUT _ingest/pipeline/a\n{"processors": [{‸}]}', "set remove rename grok"],
  ["GET _cat/indices?‸", "v s h format"],
])("%j lists %s first", async (marked, first) => {
  const { options } = await suggest(marked.replace(CURSOR, ""), marked.indexOf(CURSOR));
  const labels = first.split(" ");
  expect(options.slice(0, labels.length).map(({ label }) => label)).toEqual(labels);
});
