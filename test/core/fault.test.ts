import { expect, test } from "vitest";
import { faultIn } from "../../core/api/fault.ts";
import { faultRange } from "../../core/api/fault-range.ts";
import { compile } from "../../core/language/compile.ts";
import { describeEngines } from "../support/cluster.ts";

const variables = { long: "ü".repeat(40), clause: '{"bool":{"nope":1}}' };

// The token that should be marked stands between ⟦ and ⟧.
const cases = {
  "an unknown key": 'GET fault/_search\n{\n  "query": { "bool": { ⟦"nope"⟧: 1 } }\n}',
  "an unknown query": 'GET fault/_search\n{ "query": { ⟦"nope"⟧: {} } }',
  "a value": 'GET fault/_search\n{ "query": { "match": { "a": { "query": "x", "nope": ⟦12⟧ } } } }',
  "a repeated key": 'GET fault/_search\n{ "size": 1, ⟦"size"⟧: 2 }',
  "non-ASCII text": 'GET fault/_search\n{ "stats": ["é日本語😀😀"], "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "triple quotes and comments":
    'GET fault/_search\n{ "stats": ["""a\n"é"\\\n"""], // c\n "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "a variable before it": 'GET fault/_search\n{ "stats": ["${long}"], "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "a variable around it": 'GET fault/_search\n{ "query": ⟦${clause}⟧ }',
  "a later search":
    'GET _msearch\n{}\n{"query":{"bool":{"must":[]}}}\n{}\n{ "query": { "bool": { ⟦"nope"⟧: 1 } } }',
  "a bulk update":
    'POST fault/_bulk\n{"index":{}}\n{"n":1}\n{"update":{"_id":"1"}}\n{"doc":{"é":1},⟦"no"⟧:1}',
  "a bulk item":
    'POST fault/_bulk\n{"delete":{"_id":"x"}}\n{"index":{}}\n{"n":1}\n{"index":{}}\n⟦{"n":"text"}⟧',
  "nothing in a template":
    'POST fault/_search/template\n{"params":{},"source":{"query":{"bool":{"nope":1}}}}',
  "nothing in a wrapped query": `GET fault/_search\n{"query":{"wrapper":{"query":"${btoa(variables.clause)}"}}}`,
};

describeEngines("the place of a cluster's error", (cluster) => {
  test.each(Object.entries(cases))("%s", async (_name, marked) => {
    await fetch(`${cluster.url}/fault`, { method: "PUT" });
    const text = marked.replace(/[⟦⟧]/g, "");
    const request = compile(text, { variables }).requests[0]!;
    const reply = await fetch(cluster.url + request.path, { ...request, method: "POST" });
    const fault = faultIn(request, reply.status, await reply.text());
    expect(fault?.reason).toBeTruthy();
    const range = faultRange(text, { variables }, request, fault!);
    const found = range
      ? `${text.slice(0, range.from)}⟦${text.slice(range.from, range.to)}⟧${text.slice(range.to)}`
      : text;
    expect(found).toBe(marked);
  });
});

test.each([
  ["HEAD a", 404, "", undefined],
  ["GET a", 404, "not JSON", {}],
  ["GET a", 302, "", {}],
  ["GET a/_doc/1", 200, '{"errors":true}', undefined],
  ["POST _bulk", 200, '{"errors":false,"items":[]}', undefined],
  ["POST _bulk", 200, '{"errors":true,"items":[{"index":{"_id":"cut o', {}],
])("the fault of %s answered %i %j", (text, status, body, fault) => {
  expect(faultIn(compile(text).requests[0]!, status, body)).toEqual(fault);
});
