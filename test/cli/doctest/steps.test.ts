import { describe, expect, onTestFinished, test } from "vitest";
import { openClient } from "../../../cli/cluster.ts";
import { StepFailure } from "../../../cli/doctest/model.ts";
import { Session } from "../../../cli/doctest/run/session.ts";
import { parseYaml } from "../../../cli/doctest/run/yaml.ts";
import { runSteps } from "../../../cli/doctest/steps/steps.ts";
import type { Value } from "../../../core/run/value.ts";
import { selectApi } from "../../../definitions/api.ts";
import { describeEngines } from "../../support/cluster.ts";
import { recorderForTest } from "../../support/command.ts";

const ANSWER = `{"version": {"number": "9.0.0"}, "big": 9007199254740993, "one": 1.0, "zero": 0, "no": "false",
  "none": null, "name": "n1", "nodes": {"n1": {"a.b": "x y"}}, "list": [{"id": 1, "tag": "t"}, "two"]}`;

async function stepsOn(url) {
  const client = await openClient({ url: `${url}/`, headers: {} }, selectApi());
  onTestFinished(() => client.close());
  const session = await Session.open(client, selectApi());
  return (yaml) =>
    runSteps(
      session,
      (parseYaml(yaml) as Value[]).map((value) => ({ value })),
    );
}

async function recorded() {
  const server = await recorderForTest(({ url }, response) => {
    const warning = url.includes("dated") ? { warning: '299 Elasticsearch-9 "it is old"' } : {};
    const status = url.includes("absent") ? 404 : 200;
    response.writeHead(status, { "content-type": "application/json", ...warning }).end(ANSWER);
  });
  const run = await stepsOn(server.url);
  await run("[do: {info: {}}, set: {name: node, big: big}]");
  server.requests.length = 0;
  return { run, requests: server.requests };
}

describe("do", () => {
  test.each([
    ["indices.create: {index: <a-é/b>}", "PUT /%3Ca-%C3%A9%2Fb%3E", ""],
    [
      "index: {index: a, body: {n: 9007199254740993, f: 1.0}}",
      "POST /a/_doc",
      '{"n":9007199254740993,"f":1.0}\n',
    ],
    [
      "index: {index: a, id: 0, refresh: true, body: '{\"f\": 1.10}'}",
      "PUT /a/_doc/0?refresh=true",
      '{"f": 1.10}\n',
    ],
    [
      "index: {index: a, id: 1.10, body: {b: 1.10, 2: 1e3, 1: +5}}",
      "PUT /a/_doc/1.10",
      '{"b":1.10,"2":1e3,"1":5}\n',
    ],
    ['search: {body: \'{"b": 1.10, "2": "$node"}\'}', "POST /_search", '{"b":1.10,"2":"n1"}\n'],
    ["index: {index: a, type: t, id: 1, body: {}}", "PUT /a/t/1", "{}\n"],
    ["search: {index: [a, b], q: a&b}", "GET /a,b/_search?q=a%26b", ""],
    ["search: {index: '', body: {a: $big}}", "POST /_search", '{"a":9007199254740993}\n'],
    ['search: {body: \'{"a": "$big", "b": "$5"}\'}', "POST /_search", '{"a":9007199254740993,"b":"$5"}\n'],
    ["search: {body: '{\"a\": '}", "POST /_search", '{"a":\n'],
    ["nodes.info: {node_id: $node, metric: [http]}", "GET /_nodes/n1/http", ""],
    ["bulk: {body: [{index: {}}, '{\"a\": 1}']}", "POST /_bulk", '{"index":{}}\n{"a": 1}\n'],
    ['bulk: {body: "{\\"index\\":{}} {\\"a\\":\\n\\"}\\"}"}', "POST /_bulk", '{"index":{}}\n{"a": "}"}\n'],
    ["raw: {method: put, path: 'a/_doc/é?x=1', y: 2, body: {}}", "PUT /a/_doc/%C3%A9?x=1&y=2", "{}\n"],
  ])("%s", async (call, line, body) => {
    const { run, requests } = await recorded();
    await run(`- do: {${call}}`);
    const sent = requests.map(({ method, url, body }) => [`${method} ${url}`, String(body)]);
    expect(sent).toEqual([[`${line}${line.includes("?") ? "&" : "?"}error_trace=true`, body]]);
  });

  test("sends headers, and nothing for catch: param", async () => {
    const { run, requests } = await recorded();
    await run("[do: {catch: param, get: {}}, do: {headers: {X-Node: $node}, bulk: {body: [{}]}}]");
    expect(requests).toMatchObject([{ headers: { "x-node": "n1", "content-type": "application/x-ndjson" } }]);
  });
});

test.each([
  "match: {big: 9007199254740993}",
  "match: {one: 1}",
  "match: {nothing: null}",
  "match: {name: $node}",
  "match: {list.0: {tag: t, id: 1}}",
  "match: {nodes.$node.a\\.b: '/^x \\s y $/'}",
  "is_true: list",
  "is_true: ''",
  "is_false: zero",
  "is_false: no",
  "is_false: none",
  "is_false: nothing.at.all",
  "length: {list: 2, nodes: 1, name: 2}",
  "gt: {big: 9007199254740992}",
  "gte: {one: 1}",
  "lt: {zero: 0.5}",
  "lte: {big: $big}",
  "contains: {list: {id: 1}}",
  "contains: {list: two, name: n}",
  "do: {catch: missing, get: {index: absent, id: 1}}",
  "do: {get: {index: absent, id: 1, ignore: [400, 404]}}",
  "do: {warnings: [it is old], search: {index: dated}}",
  "do: {allowed_warnings: [it is old, other], search: {index: dated}}",
])("passes %s", async (step) => {
  const { run } = await recorded();
  await expect(run(`- ${step}`)).resolves.toBeUndefined();
});

test.each([
  ["match: {big: 9007199254740992}", "big: expected 9007199254740992, got 9007199254740993"],
  ["match: {zero: '0'}", 'expected "0", got 0'],
  ["match: {list.0: {id: 1}}", 'list.0.tag: expected nothing, got "t"'],
  ["match: {name: /^x/}", "matches /^x/"],
  ["match: name", "Write match: { path: value }"],
  ["set: {none: other}", "no such value"],
  ["is_true: zero", "is_true failed for zero: got 0"],
  ["is_false: name", 'got "n1"'],
  ["length: {list: 3}", "expected 3, got 2"],
  ["length: {zero: 0}", "expected a list"],
  ["gt: {one: 1}", "more than 1"],
  ["gte: {nothing: 0}", "got nothing"],
  ["lt: {big: $big}", "less than"],
  ["lte: {big: 9007199254740992}", "at most"],
  ["contains: {list: {id: 1, tag: u}}", "something that contains"],
  ["mtach: {a: 1}", "There is no step mtach"],
  ["do: {indices.craete: {}}", "Did you mean indices.create?"],
  ["do: {get: {index: a}}", "/{index}/_doc/{id}"],
  ["do: {search: {}, index: a}", "has search, index"],
  ["do: {raw: {method: GET}}", "raw needs a path"],
  ["do: {headers: {a b: c}, info: {}}", "not the name of a header"],
  ["do: {get: {index: absent, id: 1}}", "404"],
  ["do: {catch: missing, info: {}}", "succeeded"],
  ["do: {search: {index: dated}}", "it is old"],
  ["compare_analyzers: {first: a}", "Write compare_analyzers"],
])("fails %s", async (step, message) => {
  const { run } = await recorded();
  const error = await run(`- ${step}`).catch((error) => error);
  expect(error).toBeInstanceOf(StepFailure);
  expect(error.message).toContain(message);
});

describeEngines("steps", (cluster) => {
  test("load documents and compare analyzers", async () => {
    const run = await stepsOn(cluster.url);
    await run(`
      - do:
          indices.create:
            index: yaml-steps
            body:
              settings:
                analysis.analyzer:
                  rebuilt: { tokenizer: standard, filter: [lowercase] }
                  cased: { tokenizer: standard }
      - do:
          bulk:
            index: yaml-steps
            refresh: true
            body: >
              {"index": {}}
              {"serial": 9007199254740993}
      - do: { search: { index: yaml-steps } }
      - compare_analyzers: { index: yaml-steps, first: standard, second: rebuilt }
      - match: { hits.hits.0._source.serial: 9007199254740993 }
    `);
    const compare = (second) =>
      run(`- compare_analyzers: {index: yaml-steps, first: standard, second: ${second}}`);
    await expect(compare("cased")).rejects.toThrow(/standard and cased differ on ".+":\n {2}standard gives/);
    await expect(compare("unknown")).rejects.toThrow("Cannot analyse with unknown");
    await run(
      `[do: {indices.delete: {index: yaml-steps}}, do: {indices.exists: {index: yaml-steps}}, is_false: ""]`,
    );
  });
});
