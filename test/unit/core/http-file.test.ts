import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../../../cli/library.ts";
import { convertHttpFile } from "../../../core/convert/files/http-file.ts";

const requestHeaders = ["accept", "authorization", "content-type", "x-opaque-id"];
const convert = (text) => convertHttpFile("a.http", text, { requestHeaders });

/** Each request of the converted file on one line. */
function sent(file) {
  const { text, variables } = convert(file);
  const { requests, errors } = compile(text, variables);
  expect(errors).toEqual([]);
  return requests.map(({ method, path, body = "" }) => `${method} ${path} ${body}`.trim());
}

test("a file of REST Client becomes requests, variables and a note", () => {
  const file = `@host = http://localhost:9200
@index = ferries
@size = 5
@password = hunter22

### Search
# @name search
POST {{host}}/{{index}}/_search
    ?routing=north
    # &explain=true
    &q=a+b HTTP/1.1
Content-Type: application/json
Content-Length: 12
Authorization: Basic elastic {{password}}
X-Trace: 1

{ "size": {{size}} }
`;
  expect(convert(file)).toEqual({
    text: `### Search
# @name search
POST /\${index}/_search?routing=north&q=a%20b
    # &explain=true
Content-Type: application/json

{ "size": \${size} }
`,
    variables: { index: "ferries", size: "5" },
    notes: [
      expect.stringContaining("this tab only"),
      "Credentials were dropped: the Authorization header.",
      expect.stringContaining("Content-Length, X-Trace"),
      expect.stringContaining("localhost:9200"),
    ],
  });
});

test.each([
  ["https://es.example.com/a/_count#top", "GET /a/_count"],
  ["GET localhost:9200", "GET /"],
  ["GET es.example.com/a/_count\nHost: other", "GET /a/_count"],
  ["GET /a/_count HTTP/1.1\nHost: localhost:9200", "GET /a/_count"],
  ["GET http://localhost:9200\n  /a\n  /_count?\n  q=b&\n  df=c", "GET /a/_count?q=b&df=c"],
  ["GET {{host}}/a", "GET /a"],
  ["POST {{baseUrl}}/_refresh", "POST /_refresh"],
  ["GET {{prod}}/_cat/indices", "GET /_cat/indices"],
  ["DELETE http://h/a/_doc/1 # old", "DELETE /a/_doc/1"],
  ["DELETE http://h/a HTTP/1.1 // old", "DELETE /a"],
  ["GET http://h/a /* b */\n  ?q=c # d\n  &df=e\nAccept: text/plain", "GET /a?q=c&df=e"],
  ["GET {{host}}:9200", "GET /"],
  ["GET {{stage}}-es.example.com/a", "GET /a"],
  ["{{host}}/a", "GET /a"],
  ["GET {{scheme}}://{{host}}:{{port}}/a", "GET /a"],
  ["GET {{ base }}a/_count", "GET /a/_count"],
  ["@host = es01\nGET {{host}}/a", "GET /a"],
  ["@h = localhost\n@base = http://{{h}}:9200/a\nDELETE {{base}}/_doc/1", "DELETE /a/_doc/1"],
  ["@p = /a/_doc/1\nDELETE http://localhost:9200{{p}}", "DELETE /a/_doc/1"],
  ["@i = a\nGET {{i}}/_count", "GET /a/_count"],
  ["GET http://h/{{i}}\n###\n@i = a", "GET /a"],
  ["@id = a/b\nGET http://h/a/_doc/{{%id}}", "GET /a/_doc/a%2Fb"],
  ["GET http://localhost:5601/api/status\nkbn-xsrf: true", "GET kbn:/api/status"],
  ["curl -u me:hunter22 http://h:9200/a", "GET /a"],
  [
    '@n = 7\nPUT http://h/a/_doc/1\n\n{"a":"{{n}}","b":{{n}},"c":"x{{n}}"}',
    'PUT /a/_doc/1 {"a":"7","b":7,"c":"x7"}',
  ],
  [
    '@l = "a","b"\n@q = \\"x\\"\nPUT http://h/a/_doc/1\n\n{"l":[{{l}}],"q":"{{q}}"}',
    'PUT /a/_doc/1 {"l":["a","b"],"q":"\\"x\\""}',
  ],
  ['@doc = {"a":1}\nPUT http://h/a/_doc/1\n\n{{doc}}', 'PUT /a/_doc/1 {"a":1}'],
  [
    'GET http://h/_search/template\n\n{"source":"{{#a}}{{b}}{{/a}}"}',
    'GET /_search/template {"source":"{{#a}}{{b}}{{/a}}"}',
  ],
  [
    "< {%\n  a = 1;\n%}\nPOST http://h/a/_doc\n\n{}\n\n> {%\n  if (a) {\nDELETE b\n}\n%}\n>> out.json\n<> old.json",
    "POST /a/_doc {}",
  ],
])("%j sends %s", (file, request) => expect(sent(file)).toEqual([request]));

test.each([
  ["a/_search/template", "{{b}}"],
  ["_ingest/pipeline/a", "{{b}}"],
  ["kbn:/api/alerting/rule", "{{b}}"],
  ["my-templates/_doc", "${b}"],
])("in a body for %s, {{b}} without a value becomes %s", (path, expected) => {
  const { text } = convertHttpFile("a.http", `@c = 1\nPOST ${path}\n\n{"a":"x {{b}}"}`);
  expect(text).toContain(`"x ${expected}"`);
});

test("a variable that stands before an index anywhere in the file is a host", () => {
  expect(sent("POST {{prod}}/_refresh\n###\nGET {{prod}}/a")).toEqual(["POST /_refresh", "GET /a"]);
});

test("requests need no separator", () => {
  expect(sent("GET http://h/a\n\nPOST http://h/a/_doc\n\n{}\nDELETE http://h/b")).toEqual([
    "GET /a",
    "POST /a/_doc {}",
    "DELETE /b",
  ]);
});

test("a name that is defined again keeps each of its values", () => {
  const file = "@i = a\nGET http://h/{{i}}\n###\n@i = b\nDELETE http://h/{{i}}";
  expect(sent(file)).toEqual(["GET /a", "DELETE /b"]);
  expect(convert(file).notes.join()).toContain("i_2");
});

test("a value of the response above is read from it, and any other is asked for", () => {
  const use = "###\nDELETE http://h/a/_doc/{{find.response.body.$.hits.hits[0]._id}}?routing={{$guid}}\n";
  const { text, notes } = convert(`# @name find\nGET http://h/a/_search\n${use}${use}`);
  expect(text).toContain("DELETE /a/_doc/${body.hits.hits.0._id}?routing=${guid}\n###");
  expect(notes).toContain("Give a value under Variables to guid, find.hits.hits.0._id.");
});

test.each([
  ["DELETE {{prefix}}.logs", "DELETE ${prefix}.logs"],
  ["POST {{name}}/_delete_by_query", "POST ${name}/_delete_by_query"],
  ["DELETE {{coll}}/_alias/x", "DELETE ${coll}/_alias/x"],
  ["PUT {{database}}/_settings", "PUT ${database}/_settings"],
  ["POST {{stage}}-logs/_close", "POST ${stage}-logs/_close"],
  ["DELETE {{prefix}}logs", "DELETE ${prefix}logs"],
  ["DELETE {{name}}?pretty", "DELETE ${name}?pretty"],
  ["DELETE {{url}}", "DELETE ${url}"],
  ["PUT {{indexUrl}}/_settings", "PUT ${indexUrl}/_settings"],
  ["DELETE http://{{host}}{{path}}", "DELETE /${path}"],
  ["@a = {{a}}\nDELETE http://h/{{a}}", "DELETE /${a}"],
])("%j does not become a wider request", (file, text) => expect(convert(file).text).toBe(text));

test.each([
  ["< ./only-oban.json", /add the body from \.\/only-oban\.json/],
  ["query: oban", /not JSON/],
  ["only oban\nDELETE ferries", /not JSON/],
  ["DELETE FROM ferries", /not JSON/],
])("a request with the body %j is not sent without it", (body, note) => {
  const { text, notes } = convert(`POST http://h/a/_update_by_query\n\n${body}\n\n###\nGET http://h/b`);
  expect(compile(text).requests.map(({ path }) => path)).toEqual(["/b"]);
  expect(notes.join()).toMatch(note);
});

test("requests to different hosts say which is theirs", () => {
  const { text, notes } = convert("GET http://prod:9200/a\n###\nDELETE {{staging}}/a");
  expect(text).toBe("# Host: prod:9200\nGET /a\n###\n# Host: ${staging}\nDELETE /a");
  expect(notes[0]).toContain("different hosts");
  expect(convert("GET http://localhost:9200/a\n###\nGET http://127.0.0.1:9200/b").text).not.toContain("Host");
});

test.each([
  "GET https://me:hunter22@h/a",
  "@p = hunter22\n@base = https://me:{{p}}@h\nGET {{base}}/a",
  "@k = hunter22\nGET http://h/a\nX-Api-Key: {{k}}",
  "@k = hunter22\nGET http://h/a?api_key={{k}}",
  "@token = hunter22\nGET http://h/a?api_key=hunter22",
  "GET http://h/a\n# Authorization: Basic hunter22",
  "POST http://h/a\nCookie: hunter22\n\nplain text",
])("the credential in %j is left out, with a note", (file) => {
  const converted = convert(file);
  expect(JSON.stringify(converted)).not.toContain("hunter22");
  expect(converted.notes.join()).toContain("Credentials were dropped");
});

test("definitions that double each other are refused", () => {
  const lines = Array.from({ length: 40 }, (_, n) => `@v${n} = {{v${n + 1}}}{{v${n + 1}}}`);
  expect(() => convert(`${lines.join("\n")}\n@v40 =\nGET http://h/{{v0}}`)).toThrow("grow too large");
});

test.each([
  readFileSync(new URL("../../cluster/omissions.http", import.meta.url), "utf8"),
  '### Mine\nPOST ${i}/_search/template\nAuthorization: Basic ${k}\n{"source": """\n@a = 1\nGET http://{{b}}\n"""}',
  "https://example.com/docs\nGET remote:logs/_search",
])("Searchpad's own file %# is not converted", (text) => expect(convert(text)).toBeUndefined());

test("only the two extensions are converted", () => {
  expect(convertHttpFile("A.REST", "GET http://h/a").text).toBe("GET /a");
  expect(convertHttpFile("a.console", "GET http://h/a")).toBeUndefined();
});
