import { expect, onTestFinished, test } from "vitest";
import { openClient } from "../../../cli/cluster.ts";
import { claimCluster } from "../../../cli/doctest/wipe/wipe.ts";
import { selectApi } from "../../../definitions/api.ts";
import { startRecorder } from "../../support/recorder.ts";

const managed = { _meta: { managed: true } };
const open = { state: "open", system: false };
const stream = (name) => ({
  name,
  indices: [{ index_name: `.ds-${name}-000001` }],
  system: false,
  ...managed,
});

/** In the form of Elasticsearch 8 and 9, with the names of several versions and of OpenSearch. */
function shipped(): Record<string, Record<string, unknown>> {
  return {
    indices: {
      ".security-7": { state: "open", system: true },
      ".inference": { state: "open", system: true },
      ".ds-ilm-history-7-000001": open,
      ".internal.alerts-stack.alerts-default-000001": open,
      ".opendistro_security": { state: "open" },
      ".plugins-ml-config": open,
      "security-auditlog-2025.01.02": open,
      "top_queries-2025.01.02-12345": open,
    },
    data_stream: { data_stream: { "ilm-history-7": stream("ilm-history-7") } },
    templates: { ".monitoring-es": { order: 0 } },
    index_template: { index_template: { logs: managed, ".monitoring-es-mb": {}, "search-acl-filter": {} } },
    component_template: { component_template: { "logs@mappings": managed } },
    ingest: { pipeline: [{ id: "logs@default-pipeline", config: managed }, { id: "xpack_monitoring_6" }] },
    repositories: { "found-snapshots": { type: "s3", generation: 4 } },
  };
}

async function serve(metadata, override = (_request): [number, string] | undefined => undefined) {
  const server = await startRecorder((request, response) => {
    const answer = request.url.startsWith("/_cluster/state")
      ? { metadata: { cluster_uuid: "u", ...metadata } }
      : { persistent: { "cluster.metadata.managed_repository": "found-snapshots" }, transient: {} };
    const [status, text] = override(request) ?? [200, JSON.stringify(answer)];
    response.writeHead(status, { "content-type": "application/json" }).end(text);
  });
  const client = await openClient({ url: `${server.url}/`, headers: {} }, selectApi());
  onTestFinished(() => {
    client.close();
    return server.close();
  });
  const writes = () =>
    server.requests.filter(({ method }) => method !== "GET").map(({ method, url }) => `${method} ${url}`);
  return { client, writes, requests: server.requests };
}

test.each(["guarded", "expendable"] as const)("what a %s cluster ships with stays", async (standing) => {
  const { client, writes, requests } = await serve(shipped());
  const wipe = await claimCluster(client, standing);
  const before = requests.length;
  await wipe();
  expect(writes()).toEqual([]);
  expect(requests.length - before).toBe(2);
});

test("what the cluster makes for itself during the run stays", async () => {
  const metadata = shipped();
  const { client, writes } = await serve(metadata);
  const wipe = await claimCluster(client, "guarded");
  const tasks = { system: true, settings: { index: { hidden: "true" } } };
  metadata.indices = {
    ...metadata.indices,
    ".tasks": tasks,
    ".ml-stats-000001": open,
    ".mine": open,
    books: open,
  };
  await wipe();
  expect(writes()).toEqual(["DELETE /.mine,books?ignore_unavailable=true"]);
});

test("a user's data stream refuses though it inherits the managed mark", async () => {
  const { client, writes } = await serve({
    indices: { ".ds-logs-app-default-000001": open, ".security-notes": open },
    data_stream: { data_stream: { "logs-app-default": stream("logs-app-default") } },
    component_template: { component_template: { "logs@custom": { _meta: { managed: false } } } },
  });
  await expect(claimCluster(client, "guarded")).rejects.toThrow(
    "  data stream: logs-app-default\n  index: .security-notes\n  component template: logs@custom\n",
  );
  expect(writes()).toEqual([]);
});

test.each([
  [403, '{"error":{"reason":"no monitor privilege"}}', "answered 403: no monitor privilege"],
  [302, "", "answered 302"],
  [200, "{}", "is not what a cluster sends"],
  [200, "<html>", "is not what a cluster sends"],
])("a listing that answers %i %s refuses", async (status, text, message) => {
  const { client, writes } = await serve({}, ({ url }) =>
    url.includes("/state") ? [status, text] : undefined,
  );
  await expect(claimCluster(client, "guarded")).rejects.toThrow(message);
  expect(writes()).toEqual([]);
});

test("says what it could not remove, and removes the rest", async () => {
  const { client, writes } = await serve({ indices: { books: open }, templates: { old: {} } }, ({ url }) =>
    url.startsWith("/books") ? [400, '{"error":{"reason":"in use"}}'] : undefined,
  );
  await expect(claimCluster(client, "expendable")).rejects.toThrow("DELETE /books answered 400: in use");
  expect(writes()).toContain("DELETE /_template/old");
});

const KIBANA_STREAMS = [
  ".kibana-elastic-ai-assistant-conversations-default",
  ".lists-default",
  ".items-default",
  ".edr-workflow-insights-default",
];

test.each(["guarded", "expendable"] as const)(
  "Kibana's data streams stay on a %s cluster",
  async (standing) => {
    const each = (entry) => Object.fromEntries(KIBANA_STREAMS.map(entry));
    const { client, writes } = await serve({
      indices: { ...each((name) => [`.ds-${name}-000001`, open]), ".lists-old-000001": open },
      data_stream: { data_stream: each((name) => [name, stream(name)]) },
      index_template: { index_template: each((name) => [name, {}]) },
      component_template: { component_template: each((name) => [`${name}-mappings`, {}]) },
      ingest: { pipeline: KIBANA_STREAMS.map((name) => ({ id: `${name}-pipeline` })) },
    });
    await (await claimCluster(client, standing))();
    expect(writes()).toEqual([]);
  },
);

test.each([".items-for-sale", ".lists-2024", ".kibana-notes", "items-default"])(
  "the index %s refuses",
  async (name) => {
    const { client } = await serve({ indices: { [name]: open } });
    await expect(claimCluster(client, "guarded")).rejects.toThrow(`index: ${name}\n`);
  },
);

const watermark = { "cluster.routing.allocation.disk.watermark.low": "1.35gb" };
const usersOwn = { "action.auto_create_index": "false" };

test.each([
  ["Amazon's repository", { repositories: { "cs-automated-enc": { type: "s3" } } }, {}, usersOwn],
  ["Amazon's own setting", {}, { "cluster.routing.allocation.exclude.di_number": "2" }, usersOwn],
  ["no sign of Amazon", {}, {}, { ...watermark, ...usersOwn }],
])("--wipe resets only a user's settings on a cluster with %s", async (_sign, metadata, transient, reset) => {
  const settings = JSON.stringify({ persistent: { ...watermark, ...usersOwn }, transient });
  const { client, requests } = await serve(metadata, ({ url }) =>
    url.includes("flat_settings") ? [200, settings] : undefined,
  );
  await claimCluster(client, "expendable");
  const sent = requests.filter(({ method }) => method === "PUT").map(({ body }) => JSON.parse(String(body)));
  const persistent = Object.fromEntries(Object.keys(reset).map((name) => [name, null]));
  expect(sent).toEqual([{ persistent, transient: {} }]);
});
