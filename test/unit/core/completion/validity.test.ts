import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../../../cli/library.ts";
import { accepted, optionsAt } from "../../../support/completion.ts";
import { seeded } from "../../../support/properties.ts";

const SEARCH = {
  query: { bool: { must: [{ match: { title: "a, b" } }, { exists: { field: "author.name" } }], boost: 2 } },
  _source: ["title", "author.name"],
  sort: [{ title: { order: "desc", mode: "min" } }],
  explain: true,
  aggs: { names: { terms: { field: "title", size: 3 } } },
};
const INDEX = {
  settings: {
    "index.number_of_replicas": 0,
    analysis: { analyzer: { own: { type: "custom", tokenizer: "x" } } },
  },
  mappings: { dynamic: "strict", properties: { title: { index: false, type: "keyword" } } },
};
const REQUESTS = [
  { head: "GET books/_search", documents: [SEARCH] },
  { head: "PUT books", documents: [INDEX] },
  { head: "PUT _ingest/pipeline/p", documents: [{ processors: [{ set: { field: "a", override: true } }] }] },
  {
    head: "POST _bulk",
    documents: [
      { update: { _index: "books", _id: "1" } },
      { doc_as_upsert: true },
      { delete: { _index: "films" } },
    ],
  },
  { head: "GET _msearch", documents: [{ index: "films" }, SEARCH, { index: ["books"] }, { size: 1 }] },
];

const STRING = /"[^"]*"/g;
const pick = (list, number) => list[number % list.length];

/** A name with its quotes, as it may look while it is typed. */
function halfTyped(quoted, { quoting, length }) {
  const name = quoted.slice(1, -1);
  const typed = name.slice(0, length);
  return [`"${typed}|${name.slice(length)}"`, `"${typed}|"`, `"${typed}|`, `${typed}|`][quoting];
}

/** Each takes the text around a word, and leaves one of the states that typing passes through. */
const STATES = {
  "over a name": (before, word, after) => before + word + after,
  "with nothing after it": (before, word) => before + word,
  "without a comma before it": (before, word, after) => before.replace(/,(\s*)$/, " $1") + word + after,
  "without its value": (before, word, after) => before + word + after.replace(/^: ?("[^"]*"|\w+)/, ""),
  "without its value and comma": (before, word, after) =>
    before + word + after.replace(/^: ?("[^"]*"|\w+),(?=\n)/, ""),
  "on a new line above a key": (before, word, after, name) =>
    after.startsWith(":") && /\n *$/.test(before)
      ? `${before}${word}\n  ${name}${after}`
      : before + word + after,
  "without the last brackets": (before, word, after) => before + word + after.replace(/[\s}\]]*$/, ""),
};

const typing = fc.record({
  request: fc.constantFrom(...REQUESTS),
  indent: fc.constantFrom(0, 2),
  document: fc.nat(),
  name: fc.nat(),
  quoting: fc.nat(3),
  length: fc.nat(8),
  option: fc.nat(),
  below: fc.constantFrom("", "\n", '\n\nGET _search\n{ "size": 1 }', "\nGET _cat/indices"),
  lineBreak: fc.constantFrom("\n", "\r\n"),
});

test.each(Object.keys(STATES))("accepting leaves valid JSON %s", async (state) => {
  let acceptances = 0;
  const property = fc.property(typing, (choice) => {
    const { head, documents } = choice.request;
    const isNdjson = documents.length > 1;
    const texts = documents.map((document) => JSON.stringify(document, null, isNdjson ? 0 : choice.indent));
    const index = choice.document % texts.length;
    const { 0: name, index: from, input } = pick([...texts[index].matchAll(STRING)], choice.name);
    const typed = STATES[state](
      input.slice(0, from),
      halfTyped(name, choice),
      input.slice(from + name.length),
      name,
    );
    const marked = `${head}\n${texts.with(index, typed).join("\n")}${choice.below}`.replaceAll(
      "\n",
      choice.lineBreak,
    );
    const options = optionsAt(marked);
    if (options.length === 0) return;
    acceptances++;

    const option = pick(options, choice.option);
    const result = accepted(marked, option);
    const { requests, errors } = compile(result);
    const story = `${marked}\nbecame\n${result}`;
    expect(errors, story).toEqual([]);
    expect(requests, story).toHaveLength(choice.below.includes("GET") ? 2 : 1);
    expect(requests[0].body, story).toContain(JSON.stringify(option.label).slice(1, -1));
    expect(
      requests[0].body
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
      story,
    ).toHaveLength(documents.length);
    if (isNdjson) expect(result.split("\n"), story).toHaveLength(marked.split("\n").length);
  });
  await fc.assert(property, seeded(1000));
  expect(acceptances).toBeGreaterThan(400);
});

test("any wreck of a body can be completed anywhere", async () => {
  const token = fc.constantFrom(
    ...'{ } [ ] , : " """ \' \\ // /* */ # ${ post "query" "sort" "index" qu 1 \n \r\n'.split(" "),
    " ",
  );
  const text = fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join(""));
  const head = fc.constantFrom(
    "GET books/_search\n",
    "GET _search {",
    'POST _bulk\n{"index":',
    "GET _msearch\n{}\n{",
  );
  let completions = 0;
  const property = fc.property(head, text, text, (start, before, after) => {
    const [option] = optionsAt(`${start}${before}|${after}`);
    if (!option) return;
    completions++;
    const insertion = option.insertion();
    const ends = [insertion, ...insertion.edits]
      .sort((one, other) => one.from - other.from || one.to - other.to)
      .flatMap(({ from, to }) => [from, to]);
    const bounds = [0, ...ends, (start + before + after).length];
    expect(bounds).toEqual(bounds.toSorted((one, other) => one - other));
  });
  await fc.assert(property, seeded(5000));
  // About a sixth of these texts leave the cursor where something can be offered.
  expect(completions).toBeGreaterThan(600);
});
