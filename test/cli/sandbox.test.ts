import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openSandbox } from "../../cli/sandbox/sandbox.ts";
import { describeWithJava } from "../support/cluster.ts";
import { folderWith, recorderForTest, searchpad, startSearchpad } from "../support/command.ts";

vi.setConfig({ testTimeout: 300_000 });
const patiently = { timeout: 200_000 };

async function open(options) {
  const sandbox = await openSandbox({ engine: "opensearch", ...options });
  onTestFinished(() => sandbox.close());
  return sandbox;
}

const recordFile = (data, engine = "opensearch") => join(data, "sandbox", engine, "running.json");
const recordIn = (data, engine?) => JSON.parse(readFileSync(recordFile(data, engine), "utf8"));

/** An orphan stays in the process table where nothing reaps it, as in some containers. */
function isRunning(processId) {
  try {
    if (process.platform !== "linux") return process.kill(processId, 0);
    return !/\) Z /.test(readFileSync(`/proc/${processId}/stat`, "utf8"));
  } catch {
    return false;
  }
}

function runIn(dataFolder, input, ...flags) {
  return searchpad(["run", "-", "--data", dataFolder, ...flags], { input });
}

async function expectOneEngineUntilTheLastCloses(dataFolder) {
  const [first, second] = await Promise.all([open({ dataFolder }), open({ dataFolder })]);
  expect(second.url).toBe(first.url);
  const { processId } = recordIn(dataFolder);

  const written = await runIn(dataFolder, 'PUT kept/_doc/1\n{"a": 1}');
  expect(written).toMatchObject({ code: 0, stderr: expect.stringContaining(first.url) });
  const otherConfig = await runIn(dataFolder, "GET /", "--sandbox-config", folderWith({ "a.txt": "a" }));
  expect(otherConfig).toMatchObject({ code: 2, stderr: expect.stringContaining("another configuration") });

  await first.close();
  expect((await fetch(`${second.url}/kept`)).status).toBe(200);
  await second.close();
  await expect.poll(() => isRunning(processId)).toBe(false);
}

async function expectEngineToOutliveItsStarterWhileUsed(dataFolder) {
  const input = "GET _cluster/health?wait_for_nodes=2&timeout=5m";
  const starter = startSearchpad(["run", "-", "--data", dataFolder], { input });
  await expect.poll(starter.stderr, patiently).toContain("Using the sandbox");
  const { processId } = recordIn(dataFolder);
  const guest = startSearchpad(["run", "-", "--data", dataFolder], { input });
  await expect.poll(guest.stderr, patiently).toContain("Using the sandbox");

  starter.child.kill("SIGKILL");
  await starter.finished;
  expect(await runIn(dataFolder, "GET kept/_source/1")).toMatchObject({
    code: 0,
    stdout: '{"a":1}\n',
    stderr: expect.not.stringContaining("Starting"),
  });
  guest.child.kill("SIGKILL");
  await expect.poll(() => isRunning(processId), patiently).toBe(false);
}

async function expectOtherEngineToBeSeparateAndSurviveAKill(dataFolder) {
  const engine = "elasticsearch";
  const configFolder = folderWith({ "stop.txt": "a" });
  const killed = await open({ engine, dataFolder, configFolder });
  const flags = ["--sandbox", engine, "--sandbox-config", configFolder];
  const input = `GET /
HEAD kept
PUT needy
{"settings": {"analysis": {"filter": {"f": {"type": "stop", "stopwords_path": "stop.txt"}}}}}`;
  expect(await runIn(dataFolder, input, ...flags)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("7.10.2"),
    stderr: expect.stringContaining("HEAD /kept  404"),
  });
  const record = recordIn(dataFolder, engine);
  process.kill(record.processId, "SIGKILL");
  expect(await killed.exited).toContain("stopped");

  // The worst case for the record that it left: both its process id and its port have new owners.
  const stranger = await recorderForTest();
  const port = Number(new URL(stranger.url).port);
  writeFileSync(recordFile(dataFolder, engine), JSON.stringify({ ...record, processId: process.pid, port }));
  // Without its config folder the index cannot open, which must not keep the sandbox from starting.
  const result = await runIn(dataFolder, "DELETE needy", "--sandbox", engine);
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining("cannot open") });
  expect(result.stderr).toContain("GET _cluster/allocation/explain says why.");
  expect(stranger.requests).toEqual([]);
}

describeWithJava("the sandbox", () => {
  // Starting an engine is costly, so each step goes on with the data that the one before it left.
  test("commands share an engine, which stops with the last, and whose data lasts", {
    timeout: 600_000,
  }, async () => {
    const dataFolder = join(folderWith(), "dätä, etc");
    await expectOneEngineUntilTheLastCloses(dataFolder);
    await expectEngineToOutliveItsStarterWhileUsed(dataFolder);
    await expectOtherEngineToBeSeparateAndSurviveAKill(dataFolder);
  });

  test("a command killed while the engine starts leaves nothing running", async () => {
    const dataFolder = folderWith();
    const { child } = startSearchpad(["run", "-", "--data", dataFolder], { input: "GET /" });
    await expect.poll(() => recordIn(dataFolder), patiently).toBeDefined();
    const { processId } = recordIn(dataFolder);
    child.kill("SIGKILL");
    await expect.poll(() => isRunning(processId), patiently).toBe(false);
  });

  test.each(["opensearch", "elasticsearch"])("%s takes a config folder, but stays closed", async (engine) => {
    const configFolder = folderWith({
      "analysis/synonyms.txt": "sofa => couch",
      "elasticsearch.yml":
        "cluster: {name: mine}\nhttp:\n  host: 127.0.0.2\n  cors: {enabled: true, allow-origin: '*'}\npath.repo: [repo]",
    });
    const temporary = folderWith();
    vi.stubEnv("TMPDIR", temporary);
    onTestFinished(() => void vi.unstubAllEnvs());
    const sandbox = await open({ engine, configFolder, throwaway: true });

    const root = await fetch(sandbox.url, { headers: { origin: "https://example.com" } });
    expect(root.headers.get("access-control-allow-origin")).toBeNull();
    expect(await root.json()).toMatchObject({ cluster_name: "mine", version: { number: sandbox.version } });
    const input = `POST _analyze
{"tokenizer": "standard", "filter": [{"type": "synonym", "synonyms_path": "analysis/synonyms.txt"}], "text": "sofa"}
PUT _snapshot/backup
{"type": "fs", "settings": {"location": "backup"}}`;
    const result = await searchpad(["run", "-", "--es", sandbox.url], { input });
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining("couch") });

    const [folder] = readdirSync(temporary);
    await sandbox.close();
    expect(existsSync(join(temporary, folder))).toBe(false);
  });

  test("a setting that the engine refuses is named", async () => {
    const configFolder = folderWith({ "opensearch.yml": "no.such.setting: 1" });
    await expect(open({ configFolder, throwaway: true })).rejects.toThrow(
      /did not start.*no\.such\.setting/s,
    );
  });
});

test.each([
  ["absent", "no such file"],
  ["broken/opensearch.yml", "it is a file"],
  ["broken", "opensearch.yml: "],
])("--sandbox-config %s is wrong usage", async (folder, message) => {
  const cwd = folderWith({ "broken/opensearch.yml": "a: [" });
  const result = await searchpad(["run", "-", "--sandbox-config", folder], { cwd, input: "GET /" });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
