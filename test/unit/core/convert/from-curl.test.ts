import * as fc from "fast-check";
import { expect, test } from "vitest";
import { fromCurl } from "../../../../core/convert/from-curl.ts";
import { selectApi } from "../../../../definitions/api.ts";
import { seeded } from "../../../support/properties.ts";
import { anyText, wire } from "./requests.ts";

const api = selectApi();

const context = {
  api,
  host: "http://localhost:9200/",
  hosts: ["https://gateway.test/es/"],
  requestHeaders: ["accept", "authorization", "content-type", "x-opaque-id"],
};

function converted(text: string) {
  const conversion = fromCurl(text, context);
  if (conversion.kind !== "converted") throw new Error(JSON.stringify(conversion));
  return { text: conversion.text, notes: conversion.notes.join(" ") };
}

const raw = String.raw;
const body = raw`{"s":"a \"b\" & é","n":9007199254740993,"f":1.0}`;

test.each([
  [
    "documentation",
    `curl -X POST "localhost:9200/a/_doc?pretty" -H 'Content-Type: application/json' -d'\n${body}\n'\n`,
  ],
  ["bundled flags", `$ curl -sSkXPOST --url http://localhost:9200/a/_doc?pretty --json '${body}' | jq .`],
  [
    "continuations and CRLF",
    `curl \\\r\n --request POST \\ \r\n "$ES_URL/a/_doc?pretty" \\\r\n --data-binary '${body}' 2>&1`,
  ],
  ["lost continuations", `curl\u00a0localhost:9200/a/_doc?pretty\n  -d '${body}'`],
  [
    "double quotes",
    raw`curl localhost:9200/a/_doc?pretty -d "{\"s\":\"a \\\"b\\\" & é\",\"n\":9007199254740993,\"f\":1.0}"`,
  ],
  [
    "$'…'",
    raw`curl 'http://localhost:9200/a/_doc?pretty' --data-raw $'{"s":"a \\"b\\" \u0026 \xc3\xa9",\n"n":9007199254740993,"f":1.0}' --compressed`,
  ],
  ["a here-document", `curl localhost:9200/a/_doc?pretty -d @- <<'EOF' | jq\n${body}\nEOF`],
  [
    "an expanded here-document",
    `N=9007199254740993\ncat <<EOF | curl localhost:9200/a/_doc?pretty -d@-\n${body.replace(/9\d+/, "$N")}\nEOF`,
  ],
  ["echo", `echo '${body}' | curl localhost:9200/a/_doc?pretty -d @-`],
  ["assignments", `export ES=https://gateway.test/es\nBODY='${body}'\ncurl \${ES}/a/_doc?pretty -d "$BODY"`],
  [
    "a browser's cmd",
    'curl ^"http://localhost:9200/a/_doc?pretty^" ^\n  -H ^"accept: */*^" ^\n  --data-raw ^"^{^\n\n' +
      raw`^\^"s^\^":^\^"a ^\^\^\^"b^\^\^\^" ^& ^é^\^",^\^"n^\^":9007199254740993,^\^"f^\^":1.0^}^"`,
  ],
  [
    "cmd with doubled quotes",
    raw`C:\Users\me>curl %ES_URL%/a/_doc?pretty -d "{""s"":""a \\\"b\\\" & é"",""n"":9007199254740993,""f"":1.0}"`,
  ],
  ["cmd with backslashes", `curl.exe "localhost:9200/a/_doc?pretty" ^\n -d ${JSON.stringify(body)}`],
  ["PowerShell", `PS C:\\> curl.exe -X POST \`\n "$env:ES_URL/a/_doc?pretty" \`\n -d '${body}'`],
  ["PowerShell's escapes", `curl.exe localhost:9200/a/_doc?pretty -d "${body.replaceAll('"', '`"')}"`],
  ["Windows PowerShell", `curl.exe localhost:9200/a/_doc?pretty -d '${JSON.stringify(body).slice(1, -1)}'`],
  ["a here-string", `$body = @'\n${body}\n'@\ncurl.exe localhost:9200/a/_doc?pretty -d $body`],
])("reads %s", (_name, command) => {
  expect(wire(converted(command).text)).toEqual(wire(`POST a/_doc?pretty\n${body}`));
});

test.each([
  ["curl localhost:9200", "GET /"],
  ["curl $ES_URL", "GET /"],
  ["curl $OPTIONS $ES_URL/a \\", "GET /a"],
  ["```sh\nkubectl exec es-0 -- curl localhost:9200/a\n```", "GET /a"],
  ["curl -I https://example.test/a#top", "HEAD /a"],
  ["curl localhost:9200/_cat/indices?v&s=index", "GET /_cat/indices?v&s=index"],
  ["curl 'localhost:9200/_search?q=a+b c'", "GET /_search?q=a%20b%20c"],
  ["curl -G :9200/_search -d size=1 --data-urlencode 'q=a+b &'", "GET /_search?size=1&q=a%2Bb%20%26"],
  [raw`curl 'localhost:9200/_search?q=\[1 TO 2\]'`, "GET /_search?q=[1%20TO%202]"],
  ['curl -XDELETE "https://$HOST:$PORT/$INDEX"', "DELETE /${INDEX}"],
  ["curl localhost:9200/%C3%A9 ^\n -s", "GET /%C3%A9"],
  [
    "curl localhost:9200/a -H 'Accept: text/plain' -H 'Content-Type: application/json'",
    "GET /a\nAccept: text/plain",
  ],
  ["curl -XPOST $KIBANA_URL/s/x/api/rules -H 'kbn-xsrf: true'", "POST kbn:/s/x/api/rules"],
  ["curl localhost:5601/api/status", "GET kbn:/api/status"],
  ["curl localhost:9200/api/_search", "GET /api/_search"],
  ["curl -XPOST 'kb.test/api/console/proxy?path=%2Fa%2F_count&method=GET'", "GET /a/_count"],
  [
    `curl localhost:9200/_bulk --data-binary $'{"index":{}}\\n{"a":1}\\n'`,
    'POST /_bulk\n{"index": {}}\n{"a": 1}',
  ],
  [
    "# one\ncurl h/a && curl h/b; curl h/c h/d --next -I h/e # last",
    "# one\nGET /a\n\nGET /b\n\n# last\nGET /c\n\nGET /d\n\nHEAD /e",
  ],
  ['$ curl h/a\n{"it\'s": 1}\n$ curl h/b', 'GET /a\n\n# {"it\'s": 1}\nGET /b'],
  [`curl h/a -d '{"a": 1,}'`, 'POST /a\n{"a": 1,}'],
])("%s", (command, expected) => {
  expect(converted(command).text).toBe(expected);
});

test.each([
  "curl -u elastic:hunter2 h/a",
  "curl -kuelastic:hunter2 h/a",
  "curl --user=elastic:hunter2 h/a",
  "curl https://elastic:p@hunter2@h/a",
  "curl elastic:hunter2@h/a",
  "curl h/a?api_key=hunter2",
  "curl h/a -H 'authorization: ApiKey hunter2'",
  'curl h/a -H "Authorization: Basic $(echo -n e:hunter2 | base64)"',
  "curl h/a -b sid=hunter2 -H 'Cookie: sid=hunter2'",
  "curl h/a -H 'X-API-Key: hunter2' --oauth2-bearer hunter2",
  'export KEY=hunter2\ncurl h/a -H "Authorization: ApiKey $KEY"',
  "# curl -u elastic:hunter2 h/b\ncurl h/a",
])("drops the credentials of %s, and says so", (command) => {
  const { text, notes } = converted(command);
  expect(text).toBe("GET /a");
  expect(notes).toContain("Credentials were dropped");
  expect(notes).not.toContain("hunter2");
});

test.each([
  ["curl h/a -d @query.json", "add the body from query.json"],
  ["curl h/a --data-binary @- < bulk.ndjson", "add the body from bulk.ndjson"],
  ["curl h/a -H 'Origin: x' -A me", "forwarded: Origin, User-Agent."],
  ["curl h/a -H 'X-Opaque-Id: a #b'", "forwarded: X-Opaque-Id."],
  ["curl h/a -k --cacert ca.crt", "do not apply here: -k, --cacert."],
  ["curl h/a | jq . ; sleep 1", "output: | jq. Left out other commands: sleep."],
  ["curl prod.test/a", "not to prod.test."],
  ["curl h/a[1-3]", "expand [1-3]"],
  ["curl h/$INDEX", "under Variables to INDEX."],
])("tells what it left out of %s", (command, note) => {
  expect(converted(command).notes).toContain(note);
});

test.each([
  ["curl h/a -d '{", "a quote is not closed"],
  ["curl h/a -d a=b", "its body is not JSON"],
  ["curl h/a -d '{}\nDELETE b'", "its body is not JSON"],
  ['curl h/a -d "$(cat x)"', "worked out by the shell"],
  ["curl -XDELETE h/logs-$(date +%F)", "worked out by the shell"],
  ['curl -XDELETE "h/logs-$(date)"', "worked out by the shell"],
  ["curl -XDELETE $URL", "its whole URL is the variable"],
  ["curl -XDELETE h/a b", "neither an option nor an HTTP URL"],
  ["curl -F file=@a h/a", "sends a form"],
  ["curl --frobnicate h/a", "--frobnicate is not known"],
  ["curl -X PURGE h/a", "its method"],
  ["curl h/a -d @- <<EOF\n{}", "not closed"],
  ["curl h/a\n\nrm -r b", "line 3 of the paste was not converted: it is not curl"],
])("refuses %s", (command, reason) => {
  expect(fromCurl(command, context)).toEqual({ kind: "refused", reason: expect.stringContaining(reason) });
});

test.each(["", "curl is a tool", "Run this with curl -s", '# curl h/a\nGET a\n{"b": "curl h/a"}'])(
  "leaves %j alone",
  (text) => {
    expect(fromCurl(text, context)).toEqual({ kind: "other" });
  },
);

const forCurl = (text: string) => text.replace(/(\\*)"/g, '$1$1\\"');

test.each([
  ["bash", (json: string) => `curl h/a \\\n -d "${json.replace(/["\\$`]/g, "\\$&")}"`],
  ["$'…'", (json: string) => `curl h/a \\\n -d $'${json.replace(/['\\]/g, "\\$&")}'`],
  [
    "a browser's cmd",
    (json: string) =>
      `curl ^"h/a^" ^\n -d ^"${json.replace(/["\\]/g, "\\$&").replace(/[^\w\s:,]/gu, "^$&")}^"`,
  ],
  ["PowerShell", (json: string) => `curl.exe h/a \`\n -d '${json.replaceAll("'", "''")}'`],
  ["Windows PowerShell", (json: string) => `curl.exe h/a \`\n -d '${forCurl(json).replaceAll("'", "''")}'`],
])("any text survives the quoting of %s", async (_name, quote) => {
  const property = fc.property(anyText, (text) => {
    const json = JSON.stringify({ text });
    expect(wire(converted(quote(json)).text)[0]!.body).toBe(`${json}\n`);
  });
  await fc.assert(property, seeded(200));
});

test("no text makes it throw", async () => {
  const start = fc.constantFrom("curl ", "curl h/a -d ", "curl.exe h/", "curl ^\n", "curl `\n h/a <<");
  await fc.assert(
    fc.property(start, anyText, anyText, (...parts) => {
      expect(["converted", "refused", "other"]).toContain(fromCurl(parts.join(""), context).kind);
    }),
    seeded(2000),
  );
});
