import { expect, test } from "vitest";
import { fromCurl } from "../../../../core/convert/from-curl.ts";
import { compile } from "../../../../core/language/wire.ts";
import { selectApi } from "../../../../definitions/api.ts";
import realFiles from "../../../fixtures/real-files.json" with { type: "json" };
import { wire } from "./requests.ts";

const api = selectApi();

const raw = String.raw;
const paste = (text: string) => fromCurl(text, { api, host: "http://localhost:9200/" });

function converted(text: string) {
  const conversion = paste(text);
  if (conversion.kind !== "converted") throw new Error(JSON.stringify(conversion));
  return { text: conversion.text, notes: conversion.notes.join(" ") };
}

test.each(realFiles.filter(({ via }) => via === "paste"))("$name", ({ text, wire: expected, refused }) => {
  if (refused) expect(paste(text).kind).toBe("refused");
  else expect(wire(converted(text).text)).toMatchObject(expected ?? []);
});

test.each([
  "curl -XDELETE ... h/a",
  "curl -XDELETE [...]",
  "curl -XDELETE [abc] h/a",
  "curl -XDELETE ferries.old",
  "curl -XDELETE localhost:9200/a query.json",
  "curl -XDELETE localhost:9200/a localhost",
  "curl -XDELETE localhost:9200/a -H Content-Type: application/json",
  "curl -XDELETE http://localhost:9200/a -H “Content-Type: application/json”",
  "curl -XDELETE localhost:9200/a’",
  "curl -XDELETE $ES/ $INDEX",
  "curl -XDELETE localhost:9200/\nferries",
  "curl -XDELETE h/a\n/_doc/1",
  'curl -XPOST h/a/_delete_by_query\n\n{"query": {}}',
  'source env\ncurl -XPOST h/a/_update_by_query\n{\n"query": {}}',
  "curl.exe -XDELETE h/a'",
  "curl -XDELETE h/a' ^\n -s",
  'curl -XDELETE "h/a\\"',
  "curl -XDELETE 'h/a\ncurl -XDELETE 'h/b",
  "curl -XDELETE h/a -H 'a: b\ncurl -XDELETE -H c:' h/b",
  "Drop it:\ncurl -XDELETE 'h/a",
  'if [ -n "$RESET" ]; then\n  curl -XDELETE h/a\nfi',
  "for i in a b; do curl -XDELETE h/$i; done",
  "reset() {\n  curl -XDELETE h/a\n}",
  "test -f old && curl -XDELETE h/a",
  "curl -f h/new || curl -XDELETE h/old",
  "ping -c1 x || sudo curl -XDELETE h/old",
  "ping -c1 x || # down\n  curl -XDELETE h/old",
  "I=a\nping x || I=b\ncurl -XDELETE h/$I",
  ...[
    "I+=b",
    "I[0]=b",
    "read -r I",
    "unset I",
    "declare I=b",
    "export -n I=b",
    "printf -v I b",
    "let I++",
  ].map((line) => `I=a\n${line}\ncurl -XDELETE h/$I`),
  '$I = "a-b"\n$I += "c"\ncurl.exe -XDELETE "h/$I"',
  "set I=a\nset /p I=\ncurl -XDELETE h/%I%",
  "if exist old goto end\ncurl -XDELETE h/a",
  "exit 0\ncurl -XDELETE h/a",
  "If ($reset) {\n curl.exe -XDELETE h/a\n}",
  "GET a\n\ncurl -u elastic:hunter2 h/b",
])("refuses %j", (text) => {
  expect(paste(text).kind).toBe("refused");
});

test.each([
  ["$ curl h/a \\\n> -XDELETE", "DELETE /a"],
  ["curl -XDELETE \\\n> h:9200/a", "DELETE /a"],
  ["$ curl h/a -d '[\n> 1\n> ]'", "POST /a\n[\n  1\n]"],
  ["$ curl h/a -d @- <<EOF\n> {}\n> EOF", "POST /a\n{}"],
  ["% curl h/a -d '{\nquote> }'", "POST /a\n{}"],
  ["C:\\>curl h/a ^\nMore? -XDELETE", "DELETE /a"],
  ["$ echo {} |\n> curl h/a -d @-", "POST /a\n{}"],
  ["curl h/a \\\n> out.json 2>&1", "GET /a"],
  ["> curl h/a\n{}\n> curl h/b", "GET /a\n\n# {}\nGET /b"],
  [raw`curl "h/a?x=1^&y=^%^22" --data-raw "^[^\^"^\^\n^\^"^]"`, 'POST /a?x=1&y=%22\n[\n  "\\n"\n]'],
  [raw`curl.exe "h/a?q=b^2" -d "[""^[a-z]""]"`, 'POST /a?q=b^2\n[\n  "^[a-z]"\n]'],
  ["curl h/api/a -H 'osd-xsrf: true'", "GET kbn:/api/a"],
  ["curl h/a\nexit 0\n", "GET /a"],
  ["for example\nhey? it didn't work\ncurl 'h/a'", "# for example\n# hey? it didn't work\nGET /a"],
  ["## title\ncurl h/a", "## title\nGET /a"],
  ["source ./env\nmkdir out\ncurl h/a\nrm -r out", "# source ./env\n# mkdir out\nGET /a\n\n# rm -r out"],
  [
    "cat > x.sh <<EOF\ncurl -XDELETE h/b\nEOF\ncurl h/a",
    "# cat > x.sh <<EOF\n# curl -XDELETE h/b\n# EOF\nGET /a",
  ],
  [
    "Here's how:\n\ncurl h/a -d '{}'\n\nDelete it\ncurl -XDELETE h/a",
    "# Here's how:\nPOST /a\n{}\n\n# Delete it\nDELETE /a",
  ],
  ["so it's this\ncurl 'h/a'", "# so it's this\nGET /a"],
  ["POST a document like this:\n1. curl h/a", "# POST a document like this:\nGET /a"],
  ["if you want to list them, use\ncurl -u me:hunter2 h/a", "# if you want to list them, use\nGET /a"],
  ["then run the following\n\ncurl h/a", "# then run the following\nGET /a"],
  ["curl h/a\nand you will see the list", "GET /a\n\n# and you will see the list"],
  ["curl -XDELETE h/a || true\ncurl -XPUT h/a || :", "DELETE /a\n\nPUT /a"],
  ["curl h/a || echo failed\ncurl h/b", "GET /a\n\nGET /b"],
  ["I=a\nexport I\nread J\ncurl h/$I/$J", "# export I\n# read J\nGET /a/${J}"],
  ["Try this: curl -s h/a", "# Try this:\nGET /a"],
  ["次を実行\ncurl h/a", "# 次を実行\nGET /a"],
])("converts %j", (text, expected) => {
  expect(converted(text).text).toBe(expected);
});

test("says what became of the other lines, and keeps no password", () => {
  const { text, notes } = converted(
    "Run these:\nThe password is hunter2.\nsource env\nmysql -phunter2\ncurl -u elastic:hunter2 h/a",
  );
  expect(text).toBe("# Run these:\n# source env\nGET /a");
  expect(notes).toContain("Credentials were dropped: a line that seemed to hold one, -u.");
  expect(notes).toContain("Kept as comments, and not run: the text around the commands, other commands.");
});

test.each([
  "//curl -XDELETE h/a\nGET a",
  "/*\ncurl -XDELETE h/a\n*/\nGET a",
  'PUT a/_doc/1\n{"script": """\ncurl -XDELETE h/a\n"""}',
  'put a\n{"script": """\ncurl -XDELETE h/a\n"""}',
  '{\n  "script": """\ncurl -XDELETE h/a\n"""}',
  '"script": """\ncurl -XDELETE h/a\n"""',
  'Some notes\nPOST a/_doc # curl -s h/a\n{"run": "ls; curl -s h/a"}',
  "apt install curl jq",
])("leaves %j alone", (text) => {
  expect(paste(text)).toEqual({ kind: "other" });
});

test("a request whose body is in a file cannot be sent without it", () => {
  const { text } = converted("curl h/a/_update_by_query -d @query.json");
  const { requests, errors } = compile(text, { api, variables: {} });
  expect(requests).toEqual([]);
  expect(errors[0]?.message).toContain("cannot be read from a file");
});

test.each(["-d @q.json", "--data-binary @q.json", "-H 'a: b'", "as below\n  -T q.json", "as below\n@q.json"])(
  "a request above %j is not sent without it",
  (rest) => expect(compile(`POST a/_update_by_query\n\n${rest}`, { api }).requests).toEqual([]),
);

test("says that a request after && does not depend on the command before it", () => {
  expect(converted("curl -f h/new && curl -XDELETE h/old").notes).toContain("the condition &&");
  expect(converted("cd out && curl h/a").notes).not.toContain("&&");
});

test("a variable cannot be doubled into gigabytes", () => {
  const conversion = paste(`A=a\n${"A=$A$A\n".repeat(40)}curl h/a -d $A`);
  expect(conversion).toMatchObject({ reason: expect.stringContaining("50 million") });
});

test.each(["curl", " ", ",", "\\", '\\"', "^", "a:", "> \n"])("reads a long run of %j", (unit) => {
  const run = unit.repeat(100_000);
  for (const text of [`curl 'h/{${run}'`, `Text ${run}\ncurl h/a`, `x ${run}\ncurl.exe "h/a`])
    expect(["converted", "refused", "other"]).toContain(paste(text).kind);
});
