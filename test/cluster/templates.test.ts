import { beforeAll, expect, test } from "vitest";
import { loadDefinitions } from "../../cli/definitions.ts";
import { describeEmptyCluster } from "../support/cluster.ts";
import { type Call, FRAMES, FRESH } from "../unit/definitions/templates/requests.ts";
import { filled, INDEX, properties } from "../unit/definitions/templates/stops.ts";
import { shapeIn, templates } from "../unit/definitions/templates/written.ts";

/** Features that the sandbox lacks, and one that would call another cluster. Only their keys are checked. */
const NOT_SENT = [
  /^(async_search|ilm:|common:Retriever|search:PointInTime|mapping:(DenseVector|RuntimeFields))/,
  / (knn|runtime|lifecycle|remote)$/,
  /QueryContainer (combined_fields|pinned|semantic|sparse_vector)$/,
  /AggregationContainer (boxplot|string_stats|top_metrics)$/,
  /ProcessorContainer (attachment|enrich|geoip|inference|ip_location|registered_domain|reroute|uri_parts|user_agent)$/,
];

const definitions = await loadDefinitions();

// Some templates change settings of the whole cluster, so these tests cannot share one.
describeEmptyCluster("templates with their stops filled in", (cluster) => {
  async function send(...[head, ...lines]: Call) {
    const [method, path] = head.split(" ");
    const response = await fetch(`${cluster.url}/${path}`, {
      method,
      headers: { "content-type": "application/json" },
      body: lines.map((line) => `${JSON.stringify(line)}\n`).join("") || undefined,
    });
    return response.text();
  }

  /** A reply of 200 may still hold a failed shard, item or document. */
  async function accepted(...call: Call) {
    expect(await send(...call), JSON.stringify(call)).not.toMatch(/"error":|"failures":\[\{/);
  }

  beforeAll(async () => {
    const aliases = { "templates-writer": { is_write_index: true } };
    await accepted(`PUT ${INDEX}`, { mappings: { properties }, aliases });
    await accepted("PUT templates-doomed");
    await accepted("PUT _ingest/pipeline/templates-inner", { processors: [] });
    await accepted(`PUT ${INDEX}/_doc/kept?refresh`, {
      tag: "fox",
      title: "a fox",
      price: 12,
      day: "2020-01-01",
    });
  });

  for (const written of templates.filter(({ title }) => !NOT_SENT.some((lacked) => lacked.test(title)))) {
    const { owner, key, title } = written;
    test(title, async () => {
      const value = filled(written, shapeIn(definitions, owner, key));
      expect(FRAMES, "a request to try it in").toHaveProperty([owner]);
      const call = FRAMES[owner]!(key === undefined ? value : { [key]: value }, key);
      await accepted(...call).finally(() => JSON.stringify(call).includes(FRESH) && send(`DELETE ${FRESH}`));
    });
  }
});
