import { TreeFragment } from "@lezer/common";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compile, format } from "../../../../cli/library.ts";
import { indentJson } from "../../../../core/json/writer.ts";
import { findDiagnostics } from "../../../../core/language/check.ts";
import { parse, RequestParser } from "../../../../core/language/parser.ts";
import { listRequests } from "../../../../core/language/requests.ts";
import { toWire } from "../../../../core/language/wire.ts";
import { seeded } from "../../../support/properties.ts";

const options = seeded(2000);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const many = (part, maxLength, separator = "") =>
  fc.array(part, { maxLength, size: "max" }).map((texts) => texts.join(separator));

const fragment = fc.constantFrom(
  ...[
    "GET",
    "\nGET a",
    "\npost b/_bulk ",
    "\n\nGTE c",
    "\nAccept: x",
    "\n# PUT a/b\n",
    "\n< a.json",
    " HTTP/1.1",
    "?q=",
    "prose",
    "1",
    "true",
    "${v}",
    '"k": ',
    '"s"',
  ],
  ...['"""', "/*", "*/", "//", "\r\n", "\n\n", ..."{}[],:\"'\\#$ \n\r\u00a0\ufeff“😀"],
);
const soup = many(fragment, 40);

test("a line that the platform's parser reads is sent, or refused, as the grammar would have it", () => {
  const document = fc.oneof(
    fc.json(),
    fc.constantFrom('"${v}"', '"$v"', '"""a"""', "01", "1,", '"\t"', "1} {"),
  );
  const line = fc.oneof(joined(fc.constant('{"k": '), document, fc.constant("}")), soup);
  fc.assert(
    fc.property(many(line, 4, "\n"), (body) => {
      const text = `POST _bulk\n${body}`;
      const wireOf = (shallow) =>
        listRequests(parse(text, { shallow })).map((node) => toWire(text, node, { variables: { v: "1" } }));
      expect(wireOf(true)).toEqual(wireOf(false));
    }),
    options,
  );
});

const gap = many(
  fc.constantFrom(" ", "\n", "\r\n", "\u00a0", " // c\n", " # c\n", " /* c */", " /* GET a b\nGET b c */"),
  2,
);
const scalar = fc.oneof(
  fc.constantFrom(
    "1.0",
    "-0",
    "9007199254740993",
    "null",
    '"${v}"',
    "${v}",
    '"""a\nGET b\n"c" """',
    '"# //"',
  ),
  fc.string().map((text) => JSON.stringify(text)),
);
const { document } = fc.letrec((tie) => ({
  value: joined(gap, fc.oneof({ maxDepth: 3 }, scalar, tie("document")), gap),
  document: fc.oneof(
    joined(fc.constant("["), many(tie("value"), 3, ","), gap, fc.constant("]")),
    joined(
      fc.constant("{"),
      many(joined(gap, fc.constantFrom('"a"', '"2"'), gap, fc.constant(":"), tie("value")), 3, ","),
      gap,
      fc.constant("}"),
    ),
  ),
}));
const head = fc.constantFrom("GET _a ", " post\t_bulk\n", "PUT _b?x=1 # c\nAccept: y\n");
const validText = many(joined(head, many(joined(gap, document), 2), gap, fc.constant("\n")), 4);
const anyText = fc.oneof(soup, validText, joined(validText, soup, validText), fc.string({ unit: "binary" }));

const sent = (text) => compile(text, { v: "[1, 2]" }).requests.map(({ line, ...request }) => request);

function nodesOf(tree) {
  const nodes = [];
  tree.iterate({ enter: ({ name, from, to }) => void nodes.push(`${name} ${from}-${to}`) });
  return nodes.join();
}

test("nothing throws, and every diagnostic lies inside the text", async () => {
  const property = fc.property(anyText, (text) => {
    for (const { from, to } of findDiagnostics(text, parse(text)))
      expect(0 <= from && from <= to && to <= text.length).toBe(true);
  });
  await fc.assert(property, options);
});

test("valid text has no errors, and each line of a body is JSON", async () => {
  const property = fc.property(validText, (text) => {
    const { requests, errors } = compile(text, { v: "x" });
    expect(errors).toEqual([]);
    for (const { body = "" } of requests) for (const line of body.split("\n").slice(0, -1)) JSON.parse(line);
  });
  await fc.assert(property, options);
});

test("formatting keeps the wire form and is done in one pass", async () => {
  const property = fc.property(anyText, (text) => {
    const formatted = format(text);
    expect(sent(formatted)).toEqual(sent(text));
    expect(format(formatted)).toBe(formatted);
  });
  await fc.assert(property, options);
});

test("a shallow parse sends the same bytes as a full one", async () => {
  const property = fc.property(anyText, (text) => {
    const wire = (shallow) => listRequests(parse(text, { shallow })).map((node) => toWire(text, node));
    expect(wire(true)).toEqual(wire(false));
  });
  await fc.assert(property, options);
});

const longBody = joined(many(joined(document, gap), 4), fc.constant("{}\n")).map(
  (text) => `POST _bulk\n${text.repeat(15_000 / text.length + 1)}GET a\n`,
);

const longDocument = joined(document, gap, fc.constant(","), gap).map((member) => {
  const list = `[${member.repeat(9000 / member.length + 1)}1]`;
  return `POST a\n{"a": ${list}, "b": [${'{"c":[1.5,"d"]},'.repeat(600)}${list}]}\nGET a\n`;
});

test.each([
  ["any text", anyText, 2000],
  ["a long document", longDocument, 40],
  ["a long body", longBody, 40],
  ["many requests", validText.map((text) => text.repeat(30)), 40],
])("an incremental parse of %s equals a fresh one", async (_name, texts, numRuns) => {
  const edit = fc.record({ at: fc.noBias(fc.nat()), length: fc.nat(6), insert: many(fragment, 2) });
  const property = fc.property(
    texts,
    fc.array(edit, { minLength: 1 }),
    fc.integer({ min: 1, max: 200 }),
    (start, edits, window) => {
      const mayHold = (input, mark, from) => input.read(0, input.length).includes(mark, from);
      const parser = new RequestParser(window % 2 ? { window } : { window, mayHold });
      let text = start;
      let fragments = TreeFragment.addTree(parser.parse(text));
      for (const { at, length, insert } of edits) {
        const from = at % (text.length + 1);
        const to = Math.min(text.length, from + length);
        text = text.slice(0, from) + insert + text.slice(to);
        fragments = TreeFragment.applyChanges(
          fragments,
          [{ fromA: from, toA: to, fromB: from, toB: from + insert.length }],
          0,
        );
        const tree = parser.parse(text, fragments);
        expect(nodesOf(tree)).toBe(nodesOf(parse(text)));
        fragments = TreeFragment.addTree(tree, fragments);
      }
    },
  );
  await fc.assert(property, seeded(numRuns));
});

test("an edit leaves the other requests' trees as they were", () => {
  const parser = new RequestParser();
  const text = 'GET a\n{"size": 1}\n\n'.repeat(1000);
  const before = parser.parse(text);
  const at = text.length / 2 + 10;
  const fragments = TreeFragment.applyChanges(TreeFragment.addTree(before), [
    { fromA: at, toA: at, fromB: at, toB: at + 1 },
  ]);
  const known = new Set(listRequests(before).map((node) => node.tree));
  const after = listRequests(parser.parse(`${text.slice(0, at)}x${text.slice(at)}`, fragments));
  expect(after).toHaveLength(1000);
  expect(after.filter((node) => !known.has(node.tree)).length).toBeLessThanOrEqual(3);
});

test("indenting a response agrees with the platform, and keeps digits that the platform would lose", async () => {
  const property = fc.property(fc.jsonValue(), (value) => {
    expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
  });
  await fc.assert(property, options);
  expect(indentJson('{"2":9007199254740993,"1":1.0}\n{}')).toBe(
    '{\n  "2": 9007199254740993,\n  "1": 1.0\n}\n{}',
  );
});
