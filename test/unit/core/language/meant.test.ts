import { describe, expect, test } from "vitest";
import { compile, format, lint } from "../../../../cli/library.ts";
import { findDiagnostics } from "../../../../core/language/check.ts";
import { parse } from "../../../../core/language/parser.ts";
import { compile as compileWith } from "../../../../core/language/wire.ts";
import { selectApi } from "../../../../definitions/api.ts";
import realFiles from "../../../fixtures/real-files.json";

const api = selectApi();

const decoded = ({ method, path, body }) => ({ method, path: decodeURIComponent(path), body });
const errorsOnly = (diagnostics) => diagnostics.filter(({ severity }) => severity === "error");

test.each(realFiles.filter(({ via }) => via === "compile"))("$name", ({ text, variables, ...expected }) => {
  const { requests, errors } = compile(text, variables);
  expect(errors).toHaveLength(expected.errors);
  if (expected.wire) expect(requests.map(decoded)).toEqual(expected.wire.map(decoded));
  if (expected.never) expect(requests.filter(({ body }) => body?.includes(expected.never))).toEqual([]);
});

describe("a body", () => {
  const bulk = 'POST a/_bulk\n{"index":{}}\n{"n":1}\n';
  const removal = '{"delete":{"_id":"1"}}';
  const query = '{"query":{"match_all":{}}}';

  test.each([
    ...[
      "# POST a/_bulk",
      "//POST a/_bulk?refresh",
      "## post a/_bulk",
      "  # // PUT b",
      "/* POST a/_bulk */",
      "/*\n * POST a/_bulk\n */",
      "# POST a/_bulk (old)",
      "# POST ${path}",
    ].map((comment) => [`${bulk}${comment}\n${removal}`, /commented out/]),
    [`${bulk}\r\n# POST a/_bulk\r\n# a note\r\n\r\n${removal}`, /commented out/],
    [`GET a/_count\n\n# GET b/_count\n${query}`, /commented out/],
    [`POST a/_update_by_query\n# POST a/_search\n${query}`, /commented out/],
    [`POST a/_delete_by_query\n# GET a/_count\nAccept: */*\n${query}`, /commented out/],
    [`GET a/_search\n${query}\n${query}`, /takes one document/],
    ["PUT a/_doc/1\n{}\n{}", /takes one document/],
    [`DELETE a\n${query}`, /takes no body/],
    [`DELETE _all\n${query}`, /takes no body/],
    [`DELETE a/_doc/1?refresh HTTP/1.1\n${query}`, /takes no body/],
    [`GET _cat/indices\n{}\n${query}`, /takes no body/],
    ...["< q.json", "<@ ./q.json", "<@latin1 q.json", "<q.json", "< my queries/q"].flatMap((line) =>
      ["\n", "\n\n", "\nAccept: */*\n", "\nAccept: */*\n\n# only some\n", "\n\nonly some\n"].map((above) => [
        `POST a/_update_by_query${above}${line}`,
        /from a file/,
      ]),
    ),
    [`${bulk}< more.ndjson`, /from a file/],
    ["POST a/_update_by_query?refresh < q.json", /from a file/],
  ])("%j is one error, whether compiled, linted or formatted", async (broken, message) => {
    const text = `${broken}\nGET after`;
    const { requests, errors } = compile(text);
    expect(requests.map(({ path }) => path)).toEqual(["/after"]);
    expect(errors).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(errorsOnly(await lint(text))).toMatchObject(errors);
    expect(compile(format(text)).requests).toHaveLength(1);
  });

  test.each([
    `${bulk}\n# delete the old one\n${removal}`,
    `${bulk}\n# Delete duplicates\n${removal}`,
    `${bulk}\n# DELETE what is left over\n${removal}`,
    `${bulk}\n# POST b/_bulk\n# ${removal}`,
    `POST a/_update_by_query # POST a/_search\n${query}`,
    "POST a/_refresh\n{ }",
    `GET a/_doc/_search\n${query}`,
    "POST a/_doc/_bulk\n{}\n{}",
    "POST a/type/_bulk\n{}\n{}",
    'GET a/_search_shards\n{"slice":{"id":0,"max":2}}',
    `DELETE _search/point_in_time\n${query}`,
    "POST _plugins/_new\n{}\n{}",
    `DELETE kbn:api/a\n${query}`,
    `GET \${path}\n${query}`,
  ])("%j is sent", async (text) => {
    expect(compile(text, { path: "a/_search" })).toMatchObject({ requests: [{ line: 1 }], errors: [] });
    expect(errorsOnly(await lint(text))).toEqual([]);
  });

  test.each(["GET", "POST"])("a search by %s may share it with a line directly below", async (method) => {
    const text = `${method} a/_search\n# GET b/_search\n${query}`;
    expect(compile(text).requests).toMatchObject([{ path: "/a/_search", body: `${query}\n` }]);
    expect(await lint(text)).toMatchObject([{ severity: "warning", line: 3 }]);
  });

  test.each([
    [`PUT a/_doc/1\n{"a":"${"x".repeat(60_000)}"}\n{}`, /takes one document/],
    [`POST _bulk\n${"{}\n".repeat(30_000)}# POST _bulk\n{}`, /commented out/],
  ])("the error of long request %# is found where it is in sight", (text, message) => {
    const inSight = (from) => findDiagnostics(text, parse(text), { api }, [{ from, to: from + 10 }]);
    expect(inSight(text.length - 10)).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(inSight(0)).toEqual([]);
  });

  test("a snippet test leaves it to the cluster", () => {
    const text = `${bulk}# POST a/_bulk\n${removal}`;
    expect(findDiagnostics(text, parse(text, { dialect: "docs" }))).toEqual([]);
  });
});

describe("a value from a response", () => {
  const send = (line, v) =>
    compileWith(line.replace("@", "${body.v}"), { api, previousResponse: JSON.stringify({ v }) });

  test.each([
    ["DELETE faq/_doc/@", "why?", "/faq/_doc/why%3F"],
    ["DELETE faq/_doc/@", "a/b", "/faq/_doc/a%2Fb"],
    ["DELETE faq/_doc/@", "a#b c+d", "/faq/_doc/a%23b%20c%2Bd"],
    ["DELETE faq/_doc/@", "50%", "/faq/_doc/50%25"],
    ["DELETE faq/_doc/@", "%41", "/faq/_doc/%2541"],
    ["DELETE faq/_doc/@", "a,b", "/faq/_doc/a%2Cb"],
    ["DELETE faq/_doc/@", "*", "/faq/_doc/*"],
    ["DELETE faq/_doc/@", "_all", "/faq/_doc/%5Fall"],
    ["DELETE faq/_doc/@", "../x", "/faq/_doc/..%2Fx"],
    ["DELETE faq/_doc/@", 7, "/faq/_doc/7"],
    ["DELETE faq/_doc/1?routing=@&refresh", "a&b=*", "/faq/_doc/1?routing=a%26b%3D*&refresh"],
    ["POST faq/@", "_close", "/faq/%5Fclose"],
    ["POST @/_refresh", "logs-*", "/logs-*/_refresh"],
    ["GET @", "kbn:api/status", "/kbn%3Aapi%2Fstatus"],
    ["GET @/_count", "a,b-*", "/a%2Cb-*/_count"],
    ["GET _search?q=@", "", "/_search?q="],
    ["GET _search?q=@", "GET / HTTP/1.1", "/_search?q=GET%20%2F%20HTTP%2F1.1"],
    ["GET _search?@", "a=1&b", "/_search?a%3D1%26b"],
  ])("%s with %j goes to %s", (line, value, path) => {
    expect(send(line, value)).toMatchObject({ requests: [{ path }], errors: [] });
  });

  test.each([
    ...["", ".", "..", null, ["a"], {}].map((value) => ["DELETE faq/_doc/@", value]),
    ...["*", "a,b", "_all", "logs-*"].map((value) => ["DELETE @", value]),
    ["DELETE logs-@*", ""],
    ["DELETE @/_doc/1", "*"],
    ["DELETE _snapshot/backups/@", "*"],
    ["PUT @/_settings", "a,b"],
    ["POST @/_delete_by_query", "*"],
    ["POST faq/_delete_by_query?q=_id:@", "*"],
    ["POST faq/_doc/_delete_by_query?q=@", "*"],
    ["POST _tasks/_cancel?nodes=@", ""],
  ])("%s with %j is an error", (line, value) => {
    expect(send(line, value)).toMatchObject({ requests: [], errors: [{ line: 1 }] });
  });

  test("is no error before the response has come", async () => {
    expect(await lint("DELETE ${body.a}/_doc/${body.b}?routing=${body.c}")).toEqual([]);
  });

  test("with a million angle brackets is encoded in one pass", () => {
    expect(send("GET a/_doc/@", "<".repeat(1_000_000)).requests[0].path).toHaveLength(3_000_008);
  });
});

test.each([
  ["GET ${v}", "a/_search?q=x&size=1", "/a/_search?q=x&size=1"],
  ["GET a/_search?${v}", "q=x&size=1", "/a/_search?q=x&size=1"],
  ["GET a/_search?size=1&${v}", "q=x&from=1", "/a/_search?size=1&q=x&from=1"],
  ["GET a/_search?q=${v}", "x&size=1#y", "/a/_search?q=x%26size=1%23y"],
  ["GET a/_search?q=${v}", "x HTTP/1.1", "/a/_search?q=x%20HTTP/1.1"],
  ["DELETE ${v}", "a,b-*", "/a,b-*"],
])("%s with the user's %j goes to %s", (text, v, path) => {
  expect(compile(text, { v }).requests).toMatchObject([{ path }]);
});
