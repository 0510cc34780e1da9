// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the pages have variables of this form
import { describe, expect, onTestFinished, test } from "vitest";
import { openClient } from "../../../cli/cluster.ts";
import { readPage } from "../../../cli/doctest/pages/read-page.ts";
import { runTest } from "../../../cli/doctest/run/run-test.ts";
import { Session, type SessionOptions } from "../../../cli/doctest/run/session.ts";
import { selectApi } from "../../../definitions/api.ts";
import { describeEngines } from "../../support/cluster.ts";
import { startRecorder } from "../../support/recorder.ts";

const block = (language: string) => (text: string, marker?: string) =>
  `[source,${language}]\n----\n${text}\n----\n${marker ? `// ${marker}\n` : ""}\n`;
const request = block("console");
const response = block("console-result");

async function runPage(url: string, text: string, options?: SessionOptions, file = "page.asciidoc") {
  const client = await openClient({ url: `${url}/`, headers: {} }, selectApi());
  onTestFinished(() => client.close());
  const session = await Session.open(client, selectApi(), options);
  const page = readPage(file, text);
  expect(page.errors).toEqual([]);
  const results = [];
  for (const each of page.tests) results.push(await runTest(page, each, session));
  return results;
}

interface Canned {
  body?: string;
  status?: number;
  headers?: Record<string, string>;
}

/** Runs a page on a server that gives the response for each path, and `{}` for any other. */
async function run(
  text: string,
  responses: Record<string, Canned> = {},
  options?: SessionOptions,
  file?: string,
) {
  const all: typeof responses = { "/": { body: '{"version":{"number":"7.1.0-rc1"}}' }, ...responses };
  const server = await startRecorder(({ url }, response) => {
    const { body = "{}", status = 200, headers } = all[url.replace(/\?.*/, "")] ?? {};
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(body);
  });
  onTestFinished(server.close);
  const results = await runPage(server.url, text, options, file);
  const sent = server.requests.slice(1);
  return {
    results,
    ...results[0],
    lines: sent.map(({ method, url }) => `${method} ${url.replace("?error_trace=true", "")}`),
    bodies: sent.map(({ body }) => body.toString()),
  };
}

test.each([
  ["GET bad\nGET fine", 1],
  ["GET fine\n\nGET bad", 3],
  ["# Alone\n\n\nGET bad", 4],
  ["GET fine\r\n\r\nGET bad\r\n", 3],
  ["GET fine\r\rGET bad\r", 3],
  ['GET fine\n{"a": 1,\n"b": oops}', 3],
  ["prose\n\nGET fine", 1],
])("a failure in the .console file %j is on line %i", async (text, line) => {
  const { message, failedLine } = await run(text, { "/bad": { status: 400 } }, {}, "page.console");
  expect(message).toMatch(new RegExp(`^Line ${line}: `));
  expect(failedLine).toBe(line);
});

describe("a .console file is judged as in the page", () => {
  const bulk = 'POST _bulk\n{"index": {}}\n{"n": 1}\n{"index": {}}\n{\n  "n": "x"\n}';
  const error = { type: "mapper_parsing_exception", reason: "[1:6] not a number" };
  const items = [{ index: { status: 201 } }, { index: { status: 400, error } }];
  const responses = {
    "/_bulk": { body: JSON.stringify({ errors: true, items }) },
    "/_search": { status: 400, body: '{"error":{"type":"x","reason":"unknown [b]","line":1,"col":8}}' },
    "/moved": { status: 302 },
    "/slow": { body: '{"acknowledged":false}' },
    "/_msearch": { body: '{"responses":[{"status":404,"error":{"reason":"none"}}]}' },
  };

  test.each([
    [bulk, 3, "Line 3: 1 of 2 items failed.\n  Line 8: Item 2: not a number\nRequest: POST /_bulk"],
    ['GET _search\n{"a": 1,\n"b": 2}', 5, "Line 5: The request failed with 400: x: unknown [b]"],
    ["GET moved", 3, "is a redirect"],
    ["PUT slow", 3, "may still be making it. The write may have taken effect"],
  ])("%j fails, and the rest is not sent", async (text, line, cause) => {
    const { status, message, failedLine, lines } = await run(
      `GET a\n\n${text}\n\nGET never`,
      responses,
      {},
      "a.console",
    );
    expect(message).toContain(cause);
    expect([status, failedLine, lines.length]).toEqual(["failed", line, 2]);
  });

  test("a partial response passes, and the next request reads it", async () => {
    const text = "GET _msearch\n{}\n{}\n\nGET ${body.responses.0.status}";
    const { status, lines } = await run(text, responses, {}, "a.console");
    expect([status, lines[1]]).toEqual(["passed", "GET /404"]);
  });

  test("a snippet keeps Elastic's rules, under which only the status counts", async () => {
    const { status, lines } = await run(request(`${bulk}\nPUT slow\nGET moved`), responses);
    expect([status, lines.length]).toEqual(["passed", 3]);
  });
});

describe("requests", () => {
  const earlier = {
    "/a": {
      body: '{"id":"x y","n":9007199254740993,"f":2.0,"a.b":[{"c":true}],"no":null,"o":{"b":1.10,"2":1e3}}',
    },
  };

  test.each([
    ['{ "n": 1.50, "s": "\\u00e9" }', '{"n":1.50,"s":"\\u00e9"}'],
    ['{"s": """a\\n "b"\nc"""}', '{"s":"a\\n \\"b\\"\\nc"}'],
    ['{"n": $body.n, "f": "$body.f"}', '{"n":9007199254740993,"f":2.0}'],
    ['{"o": $body.o, "s": "${body.o.b}"}', '{"o":{"b":1.10,"2":1e3},"s":"1.10"}'],
    ['{"$body.id": "is ${body.id}"}', '{"x y":"is x y"}'],
    ['{"v": [$body.a\\.b.0.c, "$body.a\\\\.b.0"]}', '{"v":[true,{"c":true}]}'],
    ['{"a.b": [{"c": "$body.$_path"}]}', '{"a.b":[{"c":true}]}'],
    ['{"s": "$bodyguard ${other} $1", "t": "$other"}', '{"s":"$bodyguard ${other} $1","t":"$other"}'],
    ['{"broken": $body.f,, }', '{"broken": 2.0,, }'],
    ['{ "a": 1 }\n{ "b": 2 }', '{"a":1}\n{"b":2}'],
    ['{"v": "{version} {version_qualified}"}', '{"v":"7.1.0 7.1.0-rc1"}'],
  ])("GET sends %s as %s", async (body, wire) => {
    const { bodies } = await run(request(`GET a\nGET b\n${body}`), earlier);
    expect(bodies[1]).toBe(`${wire}\n`);
  });

  test("a URL reads the previous response, and may turn off the trace", async () => {
    const { lines } = await run(
      request("GET a\nGET b/${body.id}?n=$body.n\nGET c?error_trace=false"),
      earlier,
    );
    expect(lines.slice(1)).toEqual([
      "GET /b/x%20y?n=9007199254740993&error_trace=true",
      "GET /c?error_trace=false",
    ]);
  });

  test.each([
    ['GET b\n{"v": $body.no}', "Line 4: $body.no is null in the previous response."],
    ["GET b/${body.gone}", "Line 4: $body.gone is missing from the previous response."],
    ["DELETE b c", "Line 4: There is a space in the path."],
    ["startyaml\n- is_true: id", "Line 4: startyaml has no endyaml."],
  ])("%s is not sent", async (text, cause) => {
    const { message, lines } = await run(request(`GET a\n${text}`), earlier);
    expect(message).toContain(cause);
    expect(lines.length).toBeLessThan(2);
  });

  test("YAML steps run between requests, and store names", async () => {
    const steps = "startyaml\n  - set: {n: count}\nendyaml";
    const { bodies } = await run(request(`GET a\n${steps}\nGET b\nPUT c\n{"n": $count}`), earlier);
    expect(bodies[2]).toBe('{"n":9007199254740993}\n');
  });
});

describe("failures", () => {
  const responses = {
    "/bad": { status: 400, body: '{"error":{"type":"oops","reason":"no such thing"}}' },
    "/absent": { status: 404 },
    "/old": { headers: { warning: '299 Elasticsearch-7 "a \\"b\\" is old"' } },
    "/typed": { headers: { warning: '299 Elasticsearch-7 "[types removal] gone"' } },
    "/partial": { body: '{"_shards":{"failures":[{"reason":{"type":"x","reason":"y"}}]}}' },
  };

  test.each([
    ["HEAD absent", ""],
    ["GET fine\nGET bad", "catch:bad_request"],
    ["GET absent", "catch:request"],
    ["GET bad", "catch:/type=oops, reason=no such/"],
    ["GET bad", 'catch:/"reason":"no such/'],
    ["GET bad", "catch:param"],
    ["GET old", 'warning:a "b" is old'],
    ["GET typed", ""],
    ["GET partial", "skip_shard_failures"],
  ])("%s passes with [%s]", async (text, modifier) => {
    const { status } = await run(request(text, modifier && `TEST[${modifier}]`), responses);
    expect(status).toBe("passed");
  });

  test.each([
    ["GET bad", "", "failed with 400: oops: no such thing\nRequest: GET /bad"],
    ["GET absent", "", "failed with 404"],
    ["GET bad\nGET bad", "catch:bad_request", "Line 3: The request failed"],
    ["GET fine", "catch:request", "succeeded with 200"],
    ["GET bad", "catch:missing", "missing (404), but the request failed with 400"],
    ["GET bad", "catch:/nosuch/", "Expected to catch /nosuch/"],
    ["GET old", "", 'Unexpected warning: a "b" is old'],
    ["GET old\nGET fine", 'warning:a "b" is old', "Line 4: Missing warning"],
    ["GET partial", "", "A shard failed: x: y"],
    ["GET fine", "setup:none", "setup:none is not defined"],
  ])("%s fails with [%s]", async (text, modifier, cause) => {
    const { message, failedLine } = await run(request(text, modifier && `TEST[${modifier}]`), responses);
    expect(message).toContain(cause);
    expect(failedLine).toBe(2);
  });

  test("the set-up and teardown surround each test, which stops at its first failure", async () => {
    const { lines, results } = await run(
      request("PUT up", "TESTSETUP") +
        request("PUT down", "TEARDOWN") +
        request("GET bad\nGET never") +
        request("GET ${body.a}") +
        request("GET fine", "TEST[setup:one teardown:two]") +
        response("{}"),
      { ...responses, "/two": { body: '{"two":2}' } },
      { setups: new Map(["one", "two"].map((name) => [name, `PUT ${name}\n`])) },
    );
    expect(lines.join(" ").replace(/[A-Z]+ \//g, "")).toBe("up bad down up down up one fine two down");
    expect(results.map(({ status }) => status)).toEqual(["failed", "failed", "passed"]);
  });
});

describe("expected responses", () => {
  const compare = (expected: string, body: string, marker?: string) =>
    run(request("GET a") + response(expected, marker), { "/a": { body } });

  test.each([
    ['{b: [1, 2,], "a": $body.a,}', '{"a":5,"b":[1,2]}'],
    ['{"a.b": [{"c": "$body.$_path"}]}', '{"a.b":[{"c":7}]}'],
    ["{1.10: 1.10, b: 0x10, c: &c [.5], d: *c}", '{"1.10":1.1,"b":16,"c":[0.5],"d":[0.50]}'],
    ['{"s": """a "b"\nc\\t""", "f": 1.0E2}', '{"s":"a \\"b\\"\\nc\\t","f":100.0}'],
    ["/ a \\s+ # a comment\n \\d /", "x a  1 y"],
  ])("%s equals %s", async (expected, body) => {
    expect(await compare(expected, body)).toMatchObject({ status: "passed" });
  });

  test.each([
    ['{"a": 200}', '{"a":200.0}', "a (line 8): expected 200, got 200.0"],
    ["{a: 1.10}", '{"a":1.20}', "expected 1.10, got 1.20"],
    ["{a: {b: 1, 2: 2}}", '{"a":[{"z":0,"1":0}]}', 'expected {"b":1,"2":2}, got [{"z":0,"1":0}]'],
    ['{"a": "1"}', '{"a":1}', 'expected "1", got 1'],
    ["[9007199254740993]", "[9007199254740992]", "expected 9007199254740993, got 9007199254740992"],
    ["[1,\n2]", "[2,1]", "1 (line 9): expected 2, got 1"],
    ["{}", '{"constructor":null}', "constructor (line 8): expected nothing, got null"],
    ['{"a": []}', '{"a":{}}', "expected [], got {}"],
    ['{"s": """a\nb""",\n"n": 1}', '{"s":"a\\nb","n":2}', "n (line 10)"],
    ['{"a": 1\n"b": 2}', "{}", "is not JSON or YAML"],
    ["/b/", "a", "does not match from line 8 on"],
    ["/(a\n|b)\nc\nd/", "axd", "does not match from line 10 on"],
  ])("%s is not %s", async (expected, body, cause) => {
    const { message, failedLine } = await compare(expected, body);
    expect(message).toContain(cause);
    expect(message).toContain("Request: GET /a");
    expect(failedLine).toBe(7);
  });

  test("a value keeps its line when a substitution adds others", async () => {
    const marker = 'TESTRESPONSE[s/\\.\\.\\./"a": 1,\\n"b": 2,/]';
    const { message } = await compare('{\n...\n"c": 3\n}', '{"a":1,"b":2,"c":4}', marker);
    expect(message).toContain("c (line 10): expected 3, got 4");
  });

  test("text is compared apart from its spacing", async () => {
    const marker = "TESTRESPONSE[non_json]";
    expect((await compare("a  #b\n1 2", "a #b\n1   2\n", marker)).status).toBe("passed");
    expect((await compare("a  #b\n1 2", "a #c\n1   2\n", marker)).message).toContain("from line 8 on");
    expect((await compare("a  #b\n1 2", "a #b\n1   3\n", marker)).message).toContain("from line 9 on");
  });
});

describeEngines("running on a cluster", (cluster) => {
  test("the sandbox's node has the name that pages of the Elasticsearch manual expect", async () => {
    const page = request("GET ?filter_path=name") + response('{"name": "node-0"}');
    expect(await runPage(cluster.url, page)).toMatchObject([{ status: "passed" }]);
  });

  test("a warning comes each time, and an error is caught by its text", async () => {
    const search = 'GET running-tests/_search\n{"query": {"common": {"a": {"query": "b"}}}}';
    const results = await runPage(
      cluster.url,
      request("PUT running-tests", "TESTSETUP") +
        request("DELETE running-tests", "TEARDOWN") +
        request(search) +
        request(search) +
        request("PUT running-tests", "TEST[catch:/type=resource_already_exists_exception/]"),
    );
    const warned = expect.stringContaining("Unexpected warning: Deprecated field [common]");
    expect(results.map(({ message }) => message)).toEqual([warned, warned, undefined]);
  });
});
