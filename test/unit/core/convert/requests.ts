import * as fc from "fast-check";
import { expect } from "vitest";
import { compile } from "../../../../core/language/wire.ts";
import { selectApi } from "../../../../definitions/api.ts";
import type { RecordedRequest } from "../../../support/recorder.ts";

const api = selectApi();

export function wire(text: string, variables = {}) {
  const { requests, errors } = compile(text, { api, variables });
  expect(errors).toEqual([]);
  return requests.map(({ line: _, ...request }) => request);
}

export const arrival = ({ method, url, body }: RecordedRequest) => ({
  method,
  path: url,
  body: body.length === 0 ? undefined : body.toString(),
});

const awkward = fc.constantFrom(
  ..."'\"\\$`!%^&|<>;#(){}[] \n\t*~é日😀\u2028\u007f",
  "$HOME",
  "$(exit)",
  "\\n",
  "BODY",
);
export const anyText = fc.string({
  unit: fc.oneof(awkward, fc.string({ unit: "grapheme", maxLength: 1 })),
  maxLength: 8,
});

const anyString = anyText.map((text) => JSON.stringify(text));
const scalar = fc.oneof(
  anyString,
  fc.integer().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.constantFrom(
    "9007199254740993",
    "1.0",
    "1.50",
    "1e3",
    "-0",
    "-0.0",
    "0.00001",
    "true",
    "null",
    '"\\u00e9\\/"',
  ),
);
const key = fc.oneof(
  { arbitrary: anyString, weight: 5 },
  fc.constantFrom('"2"', '"1"', '"__proto__"', '"query"', '"size"'),
);
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    tie("object"),
    fc.array(tie("value"), { maxLength: 3 }).map((items) => `[${items}]`),
  ),
  object: fc
    .array(fc.tuple(key, tie("value")), { maxLength: 3 })
    .map((members) => `{${members.map((member) => member.join(":"))}}`),
}));

const encoded = anyText.map((text) => encodeURIComponent(`x${text}`));

/** The text of one valid request. */
export const anyRequest = fc
  .record({
    method: fc.constantFrom("GET", "POST", "PUT", "DELETE"),
    index: encoded,
    api: fc.constantFrom("_search", "_doc/1", "_doc", "_other"),
    query: fc.option(encoded),
    header: fc.option(fc.stringMatching(/^[a-z][a-z'"$`!\\%;]{0,8}$/)),
    documents: fc.array(object, { maxLength: 2 }),
  })
  .filter(({ method, api, documents }) => {
    const takesNone = api === "_doc/1" && (method === "GET" || method === "DELETE");
    return api === "_other" || documents.length <= (takesNone ? 0 : 1);
  })
  .map(({ method, index, api, query, header, documents }) =>
    [
      `${method} ${index}/${api}${query ? `?routing=${query}` : ""}`,
      ...(header ? [`X-Opaque-Id: ${header}`] : []),
      ...documents,
    ].join("\n"),
  );
