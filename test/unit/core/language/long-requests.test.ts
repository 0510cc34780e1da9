import { TreeFragment } from "@lezer/common";
import { expect, test } from "vitest";
import { findDiagnostics } from "../../../../core/language/check.ts";
import { parse, parser } from "../../../../core/language/parser.ts";

const filler = '{"a": 1}\n'.repeat(10_000);

function problemsNear(text, ...places) {
  const sight = places.map((place) => ({ from: text.indexOf(place), to: text.indexOf(place) + 60 }));
  return findDiagnostics(text, parse(text), {}, sight).map(({ from, to }) => text.slice(from, to));
}

test("a long request is checked where it is in sight, and only there", () => {
  const text = `POST a b\n${filler}{"x": tru}\n${filler}{"y": "\${v}", "y": \${body.id}}\n${filler}`;
  expect(problemsNear(text, '{"x"')).toEqual(["tru"]);
  expect(problemsNear(text, '{"y"')).toEqual(["${v}", '"y"']);
  expect(problemsNear(text, "POST")).toHaveLength(1);
  expect(problemsNear(text, '{"x"', '{"y"')).toEqual(["tru", "${v}", '"y"']);
});

test("a short request is checked whole and once, however many pieces of it are in sight", () => {
  const text = `GET a\n{"b": [${"1,\n".repeat(100)}2], "c": tru}`;
  expect(problemsNear(text, "GET", '"b"')).toEqual(["tru"]);
});

test("an edit in a document on one long line keeps the trees of its other members", () => {
  const text = `POST a\n{"list":[${'{"a":1,"b":"c"},'.repeat(20_000)}2]}`;
  const before = parser.parse(text);
  const at = text.indexOf("1", text.length / 2);
  const change = { fromA: at, toA: at + 1, fromB: at, toB: at + 1 };
  const fragments = TreeFragment.applyChanges(TreeFragment.addTree(before), [change]);
  const after = parser.parse(`${text.slice(0, at)}7${text.slice(at + 1)}`, fragments);

  const bufferAt = (tree, position) => tree.resolveInner(position, 1).context.buffer;
  for (const position of [at - 50_000, at + 50_000]) {
    expect(bufferAt(after, position) === bufferAt(before, position)).toBe(true);
  }
  expect(bufferAt(after, at) === bufferAt(before, at)).toBe(false);
});

test("mistakes and variables are found far into a long string", () => {
  const run = "é ![]😀".repeat(100);
  const text = `POST a\n{"a": "${run}\\"${run}\\q${run}\t${run}"}\nPOST b\n{"a": "${run}\${v}"}`;
  const diagnostics = findDiagnostics(text, parse(text, { shallow: true }));
  expect(diagnostics.map(({ from, to }) => text.slice(from, to))).toEqual(["\\", "\t", "${v}"]);
});
