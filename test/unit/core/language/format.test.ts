import { expect, test } from "vitest";
import { format } from "../../../../cli/library.ts";

test.each([
  ['  get   a {"b":[1.0,{}],"c":[ ]}', 'get a\n{\n  "b": [\n    1.0,\n    {}\n  ],\n  "c": []\n}'],
  [
    '# top\n\n\nGET a # c\nAccept:x\n\n{ // one\n// two\n"a":1 /* three */ ,"b":"""x\n y"""}\n',
    '# top\n\n\nGET a # c\nAccept: x\n{ // one\n  // two\n  "a": 1, /* three */\n  "b": """x\n y"""\n}\n',
  ],
  ['POST _bulk\n{\n"delete":{"_id":1,"_index":"a"}}', 'POST _bulk\n{"delete": {"_id": 1, "_index": "a"}}'],
  ["POST x\n{ } [ 1 ]", "POST x\n{}\n[1]"],
  ["\ufeffGET a\r\n[1]\r\n", "\ufeffGET a\r\n[\r\n  1\r\n]\r\n"],
  ["GET  a\n[1,]\nGET  a b\n[1]\nGET  c", "GET  a\n[1,]\nGET  a b\n[1]\nGET c"],
])("%j becomes %j", (text, formatted) => {
  expect(format(text)).toBe(formatted);
});
