import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { takesNdjson } from "../../core/api/api.ts";
import type { Definitions } from "../../core/api/definitions.ts";
import { findRefusal } from "../../core/api/policy.ts";
import { complete } from "../../core/assist/completion/complete.ts";
import { plainText } from "../../core/assist/completion/option.ts";
import { findEndpoint } from "../../core/assist/endpoint.ts";
import { findDocumentation } from "../../core/assist/hover.ts";
import { lintText } from "../../core/assist/lint/lint.ts";
import { parse } from "../../core/language/parser.ts";
import { selectApi } from "../../definitions/api.ts";
import { readFiles } from "../../definitions/build/file.ts";

const folder = mkdtempSync(join(tmpdir(), "searchpad-definitions-"));
const manual = readFileSync("docs/definitions.md", "utf8");
const examples = [...manual.matchAll(/```json\n(.*?)```/gs)].map((fence) => fence[1]);

const plugin = {
  GLOBAL: { parcel: { weight: 1, inner: { __scope_link: "." } } },
  "depot.put": {
    methods: ["PUT"],
    patterns: ["/_depot/{depot-id}/"],
    documentation: "https://example.com/master/depot.html",
    documentation_serverless: "https://example.com/serverless/depot.html",
    url_components: { "depot-id": null },
    data_autocomplete_rules: {
      size: 10,
      rack: 1,
      __notes: { rack: { availability: { serverless: false } } },
      tags: [],
      modes: { __any_of: ["air", "sea"] },
      docks: { "*": { width: 1 } },
      "{field}": { boost: 1 },
      window: { __template: { __raw: true, value: "[1, LAST]" } },
      settings: {
        __one_of: [
          { __condition: { lines_regex: 'kind"\\s*:\\s*"cold' }, degrees: 4 },
          { __condition: { lines_regex: 'kind"\\s*:\\s*"dry' }, humidity: 20 },
          { plain: true },
        ],
      },
      alarm: { __condition: { lines_regex: "^PUT _depot/safe" }, code: "" },
      whole: { __scope_link: "." },
      part: { __scope_link: ".docks" },
      parcel: { __scope_link: "GLOBAL.parcel" },
      other: { __scope_link: "shelves.find" },
      loan: { __scope_link: "shelves.find.lend" },
      where: { __scope_link: "search.query" },
      both: { __scope_link: "GLOBAL.query.bool" },
      groups: { __scope_link: "GLOBAL.aggs" },
      code: { __scope_link: "GLOBAL.script" },
      query: {},
    },
  },
  "depot.low": { methods: ["GET"], patterns: ["_depot/stock", "_depot/{a}/{b}"], read_only: true },
  "depot.high": { methods: ["GET"], patterns: ["_depot/{name}", "_depot/{c}/{d}"], priority: 5 },
  "depot.load": { methods: ["POST"], patterns: ["_depot/_load"], body: "ndjson" },
  "depot.own": { methods: ["GET"], patterns: ["_own"], availability: { stack: true, serverless: false } },
  "depot.rent": { methods: ["GET"], patterns: ["_rent"], availability: { stack: false, serverless: true } },
};

const write = (path, text) => writeFileSync(join(folder, "definitions", path), text);
const build = () =>
  spawnSync(process.execPath, ["definitions/generate.ts"], { cwd: folder, encoding: "utf8" });
const served = (deployment) =>
  JSON.parse(readFileSync(join(folder, `dist/web/api/definitions/${deployment}.json`), "utf8")).es;

let definitions: Definitions;

beforeAll(() => {
  for (const part of ["core", "definitions", "package.json"]) {
    cpSync(part, join(folder, part), { recursive: true, filter: (path) => !path.endsWith("generated") });
  }
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  mkdirSync(join(folder, "definitions/manual/depot"));
  write("manual/depot/depot.json", `\uFEFF${JSON.stringify(plugin)}`);
  write("manual/shelves.json", examples[0]);
  mkdirSync(join(folder, "definitions/overrides"), { recursive: true });
  write("overrides/zz-example.json", examples[1]);
  const { status, stderr } = build();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  definitions = served("stack");
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

const live = { findNames: (kind) => [{ name: `some_${kind}` }] };

function optionsAt(marked) {
  const text = marked.replace("|", "");
  return (
    complete(text, parse(text), marked.indexOf("|"), { ...selectApi(), definitions }, live)?.options ?? []
  );
}

const labelsAt = (marked) => optionsAt(marked).map(({ label }) => label);

test.each([
  ["GET _shel|", /_shelves/],
  ["GET _shelves/|", /fiction.*poetry/],
  ["GET _shelves/poetry/_find?|", /dusty/],
  ["GET _shelves/poetry/_find?order=|", /^author title$/],
  ["GET books/_shelves/_find?pre|", /^pretty$/],
  ["PUT _depot/a?filter|", /^filter_path$/],
  ['GET books/_shelves/_find\n{"sort_by": "|"}', /^some_field$/],
  ['GET books/_shelves/_find\n{"binding": "|"}', /^paper cloth$/],
  ['GET books/_shelves/_find\n{"query": {"|"}}', /match_all/],
  ['GET _search\n{"shel|"}', /^shelf$/],
  ["GET kbn:api/|", /data_views/],
  ["GET kbn:/api/sta|", /status/],
  ["GET kbn:api/status?|", /^v7format v8format$/],
  ["GET kbn:s/sales/api/saved_objects/_find?type=|", /dashboard/],
  ['POST kbn:api/spaces/space\n{"|"}', /^id name /],
  ['POST kbn:api/data_views/data_view\n{"data_view": {"time|"}}', /^timeFieldName/],
  ['POST kbn:api/saved_objects/_export\n{"objects": [{"|"}]}', /^type id$/],
  ['POST kbn:api/saved_objects/_bulk_create\n[{"attr|"}]', /^attributes$/],
])("%j offers %s", (marked, labels) => expect(labelsAt(marked).join(" ")).toMatch(labels));

test.each([
  ['{"modes": ["|"]}', /^air sea$/],
  ['{"docks": {"north": {"|"}}}', /^width$/],
  ['{"title": {"|"}}', /^boost$/],
  ['{"kind": "cold", "settings": {"|"}}', /^degrees$/],
  ['{"settings": {"|"}, "kind": "dry"}', /^humidity$/],
  ['{"settings": {"|"}}', /^plain$/],
  ['{"alarm": {"|"}}', /^$/],
  ['{"whole": {"whole": {"dock|"}}}', /^docks/],
  ['{"part": {"a": {"|"}}}', /^width$/],
  ['{"parcel": {"inner": {"|"}}}', /^weight inner$/],
  ['{"other": {"bind|"}}', /^binding$/],
  ['{"loan": {"|"}}', /^to days$/],
  ['{"where": {"bool": {"must": [{"|"}]}}}', /match_all/],
  ['{"both": {"|"}}', /must_not/],
  ['{"groups": {"a": {"aggs": {"b": {"|"}}}}}', /date_histogram/],
  ['{"code": {"|"}}', /source/],
  ['{"query": {"|"}}', /match_all/],
])("in a body, %s offers %s", (body, labels) => {
  expect(labelsAt(`PUT _depot/a\n${body}`).join(" ")).toMatch(labels);
});

test("a condition outside a choice holds its rule back until it matches", () => {
  expect(labelsAt('PUT _depot/safe\n{"alarm": {"|"}}')).toEqual(["code"]);
});

test.each([
  ["PUT _depot/a", "size", '"size":10'],
  ["PUT _depot/a", "tags", '"tags":[]'],
  ["PUT _depot/a", "window", '"window":[1,LAST]'],
  ["GET a/_shelves/_find", "binding", '"binding":"paper"'],
  ["GET a/_shelves/_find", "lend", '"lend":{"to":"NAME"}'],
  ["GET _search", "size", '"size":50'],
])("in %s, accepting %s inserts %s", (line, key, inserted) => {
  const { snippet } = optionsAt(`${line}\n{|}`)
    .find(({ label }) => label === key)
    .insertion();
  expect(plainText(snippet).replace(/\s/g, "")).toBe(inserted);
});

test("lint takes what the file allows, and catches a slip", () => {
  const messagesOn = (text) => lintText(text, { ...selectApi(), definitions }).map(({ message }) => message);
  const body = '{"size": "any", "tags": ["a", 1], "modes": ["sea"], "query": {"match_all": {}}}';
  expect(messagesOn(`PUT _depot/a?pretty\n${body}`)).toEqual([]);
  expect(messagesOn('GET a/_shelves/_find?dusti\n{"binding": "papre"}')).toEqual([
    expect.stringContaining('Did you mean "dusty"?'),
    expect.stringContaining('Did you mean "paper"?'),
  ]);
});

test("a user's files are read among the engine's own by their paths, and overrides before manual ones", () => {
  const root = join(folder, "order");
  const paths = [
    "overrides/a.json",
    "engine/overrides/b.json",
    "overrides/b.json",
    "engine/overrides/c/a.json",
    "overrides/d.json",
    "manual/a.json",
    "engine/manual/b.json",
  ];
  for (const path of paths) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), JSON.stringify(path));
  }
  expect(readFiles(root, ["engine", "."]).map(({ content }) => content)).toEqual(paths);
});

test("the highest priority wins", () => {
  for (const text of ["GET _depot/stock", "GET _depot/a/b"]) {
    const match = findEndpoint(text, parse(text).topNode.firstChild, { ...selectApi(), definitions });
    expect(match.endpoint.name).toBe("depot.high");
  }
});

test("availability and the documentation link follow the deployment", () => {
  const api = selectApi({ product: "elasticsearch", version: "8.19.2" });
  const seen = ["stack", "serverless"].map(served).map((known) => ({
    names: ["depot.own", "depot.rent"].filter((name) => name in known.endpoints),
    hasRack: "rack" in known.endpoints["depot.put"].data_autocomplete_rules,
    link: findDocumentation("PUT _depot/a", parse("PUT _depot/a"), 0, { ...api, definitions: known }),
  }));
  expect(seen).toEqual([
    { names: ["depot.own"], hasRack: true, link: "https://example.com/8.19/depot.html" },
    { names: ["depot.rent"], hasRack: false, link: "https://example.com/serverless/depot.html" },
  ]);
});

test("the Worker's table has the endpoints, read-only only where they say so", async () => {
  const api = (await import(join(folder, "definitions/api.ts"))).selectApi();
  const { endpoints } = api;
  const refusal = (method, path) => findRefusal({ readOnly: true }, { method, path }, api);
  expect(api.match({ path: "/_depot/a", method: "PUT" })?.endpoint.name).toBe("depot.put");
  expect(takesNdjson({ path: "/_depot/_load" }, api)).toBe(true);
  expect(refusal("POST", "/books/_shelves/_find")).toBeUndefined();
  expect(refusal("GET", "/_own").code).toBe("read_only");
  expect(refusal("GET", "/_depot/a/b").code).toBe("read_only");
  expect(endpoints.filter(({ name }) => name.startsWith("kibana."))).toEqual([]);
});

test("a malformed file fails the build as the manual shows, and leaves the last one in place", () => {
  write("manual/shelves.json", examples[0].replace("__one_of", "__oneof"));
  const { status, stderr } = build();
  expect(status).toBe(1);
  expect(stderr.split("\n")[0]).toBe(/```text\n(.*)/.exec(manual)[1]);
  expect(served("stack").endpoints["shelves.find"].data_autocomplete_rules.binding.__one_of).toBeDefined();
});
