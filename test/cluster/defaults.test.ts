import { expect, onTestFinished, test } from "vitest";
import { loadDefinitions } from "../../cli/definitions.ts";
import type { Json } from "../../core/api/definitions.ts";
import { buildSample } from "../../core/assist/completion/snippet.ts";
import { describeCluster } from "../support/cluster.ts";
import { tryDefaults } from "../unit/definitions/templates/defaults.ts";
import type { Call } from "../unit/definitions/templates/requests.ts";
import { INDEX, properties } from "../unit/definitions/templates/stops.ts";
import { shapeIn } from "../unit/definitions/templates/written.ts";

const definitions = await loadDefinitions();

test("every scalar default is of a type or among the values that its key takes", () => {
  const owners = [...Object.keys(definitions.globals), ...Object.keys(definitions.endpoints)];
  const misfits = owners.flatMap((owner) => {
    const keys = shapeIn(definitions, owner)?.object();
    return (keys?.names ?? []).flatMap((key) => {
      const { template, forms } = keys!.named(key)!.shape;
      if (template === undefined || typeof template === "object") return [];
      const fits = forms.some((form) => {
        if (form.kind === "value") return `${form.value}` === `${template}`;
        return form.kind === "type"
          ? form.type === typeof template
          : ["anything", "live"].includes(form.kind);
      });
      return fits || template === "TYPE" ? [] : `${owner} ${key}: ${template}`;
    });
  });
  expect(misfits).toEqual([]);
});

// A cluster takes an object as a processor's value, so only this test shows that one is not inserted.
test.each([
  ["query_dsl:RangeQuery", "gt"],
  ["query_dsl:RangeQuery", "lt"],
  ["ingest:SetProcessor", "value"],
  ["ingest:AppendProcessor", "value"],
  ["ingest:CsvProcessor", "empty_value"],
])("%s %s inserts a blank for a scalar", (owner, key) => {
  expect(buildSample(shapeIn(definitions, owner, key)!)).toBe("VALUE");
});

const OWN_INDEX = "defaults-main";

const simulateTemplate = (body): Call => [
  "POST _index_template/_simulate",
  { index_patterns: ["defaults-none-*"], ...body },
];

/** By endpoint, a request that has its body checked and changes nothing outside the test's index. */
const ROOTS: Record<string, (body) => Call> = {
  search: (body) => [`POST ${OWN_INDEX}/_search`, body],
  "indices.analyze": (body) => ["POST _analyze", { text: "fox", tokenizer: "standard", ...body }],
  "ingest.put_pipeline": (body) => [
    "POST _ingest/pipeline/_simulate",
    { pipeline: { processors: [], ...body }, docs: [{ _source: { tag: "fox" } }] },
  ],
  "indices.create": (template) => simulateTemplate({ template }),
  "indices.put_index_template": simulateTemplate,
  update: (body) => [`POST ${OWN_INDEX}/_update/1`, { doc: {}, doc_as_upsert: true, ...body }],
  mget: (body) => [`POST ${OWN_INDEX}/_mget`, body],
  termvectors: (body) => [`POST ${OWN_INDEX}/_termvectors/1`, body],
};

/** Values that are right, though another gets through where they do not. */
const EXCUSED: Record<string, string> = {
  value_type: "It must agree with the type of the field beside it.",
  "query_dsl:QueryStringQuery lenient":
    "The test's word is no IP address, and the index has a field of those.",
  "common:ScriptSort type": "The test's script gives a number.",
  "aggregations:CardinalityAggregation rehash": "The key is obsolete, and OpenSearch ignores a number there.",
  "termvectors version": "Only the document's own version is taken.",
};

describeCluster("the values that completion inserts", (cluster) => {
  async function send([head, ...lines]: Call) {
    const [method, path] = head.split(" ");
    const write = (line: Json) => `${JSON.stringify(line).replaceAll(INDEX, OWN_INDEX)}\n`;
    const response = await fetch(`${cluster.url}/${path}`, {
      method,
      headers: { "content-type": "application/json" },
      body: lines.map(write).join("") || undefined,
    });
    const text = await response.text();
    return response.ok ? "" : text;
  }

  test("none is rejected where the engine takes another", { timeout: 300_000 }, async () => {
    expect(
      await send([`PUT ${OWN_INDEX}`, { settings: { number_of_replicas: 0 }, mappings: { properties } }]),
    ).toBe("");
    onTestFinished(async () => void (await send([`DELETE ${OWN_INDEX}`])));
    const trials = await tryDefaults(definitions, ROOTS, send);
    const taken = trials.filter(({ rejection }) => rejection === "");
    console.info(
      `Tried ${trials.length} inserted values, of which the engine took ${taken.length} as they were`,
    );
    const isExcused = (title: string) => Object.keys(EXCUSED).some((ending) => title.endsWith(ending));
    const wrong = trials.filter(({ title, better }) => better !== undefined && !isExcused(title));
    expect(wrong).toEqual([]);
    expect(taken.length).toBeGreaterThan(1000);
  });
});
