import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { type Client, openClient } from "../../../cli/cluster.ts";
import { claimCluster, type Wipe } from "../../../cli/doctest/wipe/wipe.ts";
import { ENGINE_NAMES } from "../../../cli/sandbox/engines.ts";
import { selectApi } from "../../../definitions/api.ts";
import { type Cluster, describeEmptyCluster } from "../../support/cluster.ts";

const SCRIPT = { script: { lang: "painless", source: "1" } };

for (const engine of ENGINE_NAMES) describeEmptyCluster("the wipe", declareTests, engine);

function declareTests(cluster: Cluster) {
  const { engine } = cluster;
  let client: Client;
  let empty: Wipe;

  async function call(method, path, body?) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`${cluster.url}/${path}`, { method, headers, body: JSON.stringify(body) });
    const answer = JSON.parse(await response.text());
    if (!response.ok && response.status !== 404) throw new Error(JSON.stringify(answer));
    return answer;
  }
  const put = (path, body = {}) => call("PUT", path, body);
  const namesAt = async (path) => Object.keys(await call("GET", path)).sort();
  const indices = () => namesAt("_settings?expand_wildcards=all");
  const exists = async (path) => (await fetch(`${cluster.url}/${path}`)).ok;
  const register = (name, location) => put(`_snapshot/${name}`, { type: "fs", settings: { location } });
  const snapshot = (path) => put(`_snapshot/${path}?wait_for_completion=true`);
  const snapshotsIn = async (name) =>
    (await call("GET", `_snapshot/${name}/_all`)).snapshots.map((entry) => entry.snapshot);

  async function fill() {
    await put("books");
    await put(".notes");
    await put("secret", { settings: { "index.hidden": true } });
    await put("shut");
    await call("POST", "shut/_close");
    await put("_template/old", { index_patterns: ["old-*"] });
    await put("_component_template/part", { template: {} });
    const dataStream = engine === "opensearch" ? { data_stream: {} } : {};
    await put("_index_template/logs", { index_patterns: ["logs-*"], composed_of: ["part"], ...dataStream });
    if (engine === "opensearch") await call("PUT", "_data_stream/logs-app");
    await put("_ingest/pipeline/a%2Fb%20%C3%A9", { processors: [] });
    await put("_scripts/constructor", SCRIPT);
    await register("backups", "filled");
    await put("_cluster/settings", { persistent: { "action.destructive_requires_name": true } });
  }

  async function expectEmpty() {
    expect(await indices()).toEqual([]);
    for (const path of ["_template", "_ingest/pipeline", "_snapshot"])
      expect(await namesAt(path)).toEqual([]);
    for (const path of ["_index_template/logs", "_component_template/part", "_scripts/constructor"]) {
      expect(await exists(path), path).toBe(false);
    }
    expect(await call("GET", "_cluster/settings")).toEqual({ persistent: {}, transient: {} });
  }

  beforeAll(async () => {
    client = await openClient({ url: `${cluster.url}/`, headers: {} }, selectApi());
    empty = await claimCluster(client, "throwaway");
  });
  afterEach(() => empty());
  afterAll(() => client?.close());

  test("refuses a user's data and names it, until told to wipe", async () => {
    await fill();
    const refusal = await claimCluster(client, "guarded").catch((error) => error);
    expect(refusal.exitCode).toBe(2);
    expect(refusal.message.split("\n").slice(1, -2)).toEqual([
      ...(engine === "opensearch" ? ["  data stream: logs-app"] : []),
      "  index: .notes, books, secret, shut",
      "  index template: logs",
      "  component template: part",
      "  legacy template: old",
      "  pipeline: a/b é",
    ]);
    expect(refusal.message).toContain("--wipe");
    expect(await indices()).toEqual(expect.arrayContaining([".notes", "books", "secret", "shut"]));

    await claimCluster(client, "expendable");
    await expectEmpty();
  });

  test("removes all that a test leaves, behind blocks and with wildcards forbidden", async () => {
    const wipe = await claimCluster(client, "guarded");
    await fill();
    await put("books/_settings", { "index.blocks.read_only": true, "index.blocks.metadata": true });
    await put("secret/_settings", { "index.blocks.read_only_allow_delete": true });
    await put("shut/_settings", { "index.blocks.read_only": true });
    if (engine === "opensearch") await put("logs-app/_settings", { "index.blocks.read_only": true });
    await put("_cluster/settings", {
      persistent: { "cluster.blocks.read_only": true },
      transient: { "cluster.blocks.read_only": true, "cluster.blocks.read_only_allow_delete": true },
    });
    await wipe();
    await expectEmpty();
  });

  test("removes more index names than a request line holds", async () => {
    for (const number of [1, 2, 3, 4, 5, 6]) await put(`${"é".repeat(125)}+${number}`.replace("+", "%2B"));
    await empty();
    expect(await indices()).toEqual([]);
  });

  test("spares the scripts, repositories, snapshots and settings that were there before", async () => {
    await put("_scripts/mine", SCRIPT);
    await register("mine", "spared");
    await snapshot("mine/before");
    await put("_cluster/settings", {
      persistent: { "search.max_buckets": 77, "cluster.max_shards_per_node": 88 },
    });
    const settings = await call("GET", "_cluster/settings");
    const wipe = await claimCluster(client, "guarded");

    await put("_scripts/theirs", SCRIPT);
    await snapshot("mine/during");
    await put("_cluster/settings", {
      persistent: { "search.max_buckets": 5, "cluster.max_shards_per_node": null },
      transient: { "search.max_buckets": 6 },
    });
    await wipe();
    expect([await exists("_scripts/mine"), await exists("_scripts/theirs")]).toEqual([true, false]);
    expect(await snapshotsIn("mine")).toEqual(["before"]);
    expect(await call("GET", "_cluster/settings")).toEqual(settings);
  });

  test("deletes only this run's snapshots, even with --wipe", async () => {
    await register("mine", "shared");
    await snapshot("mine/before");
    const wipe = await claimCluster(client, "expendable");
    expect(await namesAt("_snapshot")).toEqual([]);

    await register("theirs", "shared");
    await put("books");
    await put("_snapshot/theirs/still-running");
    await wipe();
    await expectEmpty();
    await register("again", "shared");
    expect(await snapshotsIn("again")).toEqual(["before"]);
  });

  test("keeps what is managed, even from a pipeline named with a wildcard", async () => {
    await put("_index_template/built-in", { index_patterns: ["built-*"], _meta: { managed: true } });
    await put("_ingest/pipeline/xpack_monitoring_7", { processors: [] });
    await claimCluster(client, "guarded");
    await put("_ingest/pipeline/xpack*", { processors: [] });
    await claimCluster(client, "expendable");
    expect(await exists("_index_template/built-in")).toBe(true);
    expect(await exists("_ingest/pipeline/xpack_monitoring_7")).toBe(true);
  });

  test("keeps the results of a test's tasks out of later searches", async () => {
    const wipe = await claimCluster(client, "guarded");
    await put("books/_doc/1?refresh");
    const { task } = await call("POST", "books/_update_by_query?wait_for_completion=false");
    await expect.poll(async () => (await call("GET", `_tasks/${task}`)).completed).toBe(true);
    await wipe();
    expect(await namesAt("_settings")).toEqual([]);
  });
}
