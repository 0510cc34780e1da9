import { expect, test } from "vitest";
import { ENTITY_PARTS, readNames } from "../../../core/assist/entities.ts";
import { NAME_LIMIT, NameIndex, searchAll, tabulate } from "../../../core/assist/name-index.ts";

const indexOf = (names: string[]) => new NameIndex(tabulate(names.map((name) => ({ name }))));
const plain = (found) => found.map(({ name }) => name);

test("names that start with the text lead, in any letter case, and the cluster's own come last", () => {
  const index = indexOf([".logs", "my-logs", "Logs-2", "logs", "other", "a.log"]);
  expect(plain(index.search("LOG"))).toEqual(["logs", "Logs-2", "a.log", "my-logs", ".logs"]);
  expect(plain(index.search(".lo"))).toEqual([".logs", "a.log"]);
  expect(plain(index.search(""))).toEqual(["a.log", "logs", "Logs-2", "my-logs", "other", ".logs"]);
  expect(index.search("logo")).toEqual([]);
  expect(indexOf([]).search("a")).toEqual([]);
});

test("a search gives what reading every name would, in one index or several", () => {
  let seed = 7;
  const random = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const word = (length: number) => Array.from({ length }, () => "abcde_é9"[random(8)]).join("");
  const names = [...new Set(Array.from({ length: 5000 }, () => word(1 + random(12))))].sort();
  const whole = indexOf(names.toReversed());
  const halves = [0, 1].map((half) => indexOf(names.filter((_, position) => position % 2 === half)));
  for (let round = 0; round < 500; round++) {
    const typed = word(random(7));
    const holding = names.filter((name) => name.includes(typed));
    const { leading = [], others = [] } = Object.groupBy(holding, (name) =>
      name.startsWith(typed) ? "leading" : "others",
    );
    const expected = [...leading, ...others].slice(0, NAME_LIMIT);
    expect(plain(whole.search(typed)), typed).toEqual(expected);
    expect(plain(searchAll(halves, typed)), typed).toEqual(expected);
  }
});

test("an index tells its own names and types from any others", () => {
  const names = [{ name: "a", detail: "text" }, { name: "bc" }];
  const index = new NameIndex(structuredClone(tabulate(names)));
  expect(index.search("")).toEqual(names);
  expect(index.isMadeOf(tabulate(names.toReversed()))).toBe(true);
  expect(index.isMadeOf(tabulate([{ name: "ab", detail: "text" }, { name: "c" }]))).toBe(false);
  expect(index.isMadeOf(tabulate([{ name: "a" }, { name: "bc", detail: "text" }]))).toBe(false);
  expect(index.isMadeOf(tabulate([]))).toBe(false);
});

test("fields have their paths and types, whatever they are called", () => {
  const reply = JSON.parse(`{
    "one": { "mappings": {
      "properties": {
        "properties": { "properties": { "type": { "type": "text", "fields": { "raw": { "type": "keyword" } } } } },
        "__proto__": { "type": "ip" },
        "day": { "type": "long" }
      },
      "runtime": { "day": { "type": "date" }, "http": { "type": "composite", "fields": { "verb": { "type": "keyword" } } } }
    } },
    "two": { "mappings": { "properties": { "day": { "type": "keyword" } }, "derived": { "sum": { "type": "double" } } } },
    "three": { "mappings": { "properties": { "day": { "type": "date" } } } },
    "empty": { "mappings": {} }
  }`);
  expect(readNames("mappings", reply).map(({ name, detail }) => `${name}: ${detail}`)).toEqual([
    "properties: object",
    "properties.type: text",
    "properties.type.raw: keyword",
    "__proto__: ip",
    "day: date, keyword",
    "http: composite",
    "http.verb: keyword",
    "sum: double",
  ]);
});

test("an alias of several indices is listed once", () => {
  const reply = { a: { aliases: { both: {} } }, b: { aliases: { both: {} } } };
  expect(plain(readNames("aliases", reply))).toEqual(["a", "both", "b"]);
});

test("a reply of another shape has no names", () => {
  const odd = [
    undefined,
    null,
    "text",
    [{}],
    { a: null, b: 1 },
    { data_streams: [null, { name: 1 }], index_templates: 1 },
  ];
  for (const part of ENTITY_PARTS) for (const reply of odd) expect(readNames(part, reply)).toEqual([]);
});
