import { expect, onTestFinished, test } from "vitest";
import { createBackgroundSandbox } from "../../cli/serve/background-sandbox.ts";
import { startRuntime } from "../../cli/serve/runtime.ts";
import type { SandboxReport } from "../../core/deployment/config.ts";
import {
  editor,
  editorText,
  open,
  responsePane,
  responseText,
  send,
  setEditorText,
} from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { recordedHost, serverForTest } from "../support/proxy.ts";
import { startRecorder } from "../support/recorder.ts";

test("the picker chooses the host, and a choice that is no longer configured is cleared", async () => {
  const [first, second] = await Promise.all([startRecorder(), startRecorder()]);
  const both = JSON.stringify([first.url, { url: second.url, name: "Staging" }]);
  const variables = { ES_HOSTS: both };
  const runtime = await startRuntime({ port: 0, variables, loopback: true });
  onTestFinished(async () => void (await Promise.all([runtime.close(), first.close(), second.close()])));
  const received = () =>
    [first, second].map(({ requests }) => requests.filter(({ url }) => url === "/a").length);

  const page = await open(runtime.url);
  const picker = page.getByRole("combobox", { name: "Host" });
  await picker.selectOption({ label: "Staging" });
  await setEditorText(page, "GET a");
  await page.reload();
  await send(page);
  expect(received()).toEqual([0, 1]);
  const mention = responsePane(page).getByText("on Staging");
  expect(await mention.count()).toBe(0);
  await picker.selectOption({ index: 0 });
  await mention.waitFor();
  await picker.selectOption({ label: "Staging" });

  await page.route("**/es_config", (route) => route.abort());
  await page.reload();
  await send(page);
  expect(received()).toEqual([0, 2]);
  await page.unrouteAll();

  variables.ES_HOSTS = first.url;
  await runtime.reload();
  await page.reload();
  await page.getByText("no longer configured").waitFor();
  await send(page);
  expect(received()).toEqual([1, 2]);
  expect(await picker.count()).toBe(0);

  variables.ES_HOSTS = both;
  await runtime.reload();
  await page.reload();
  expect(await picker.inputValue()).toBe(`${first.url}/`);
});

test("a Worker that serves nobody says what to set, and the editor still works", async () => {
  const server = await serverForTest({ deployed: true });
  const page = await open(server.url);
  expect(await page.getByRole("alert").innerText()).toContain("ACCESS_TOKEN");
  await setEditorText(page, "GET a");
  expect(await editorText(page)).toBe("GET a");
});

test("the bar follows the cluster's health, and a 401 ends it", async () => {
  let health = "green";
  const { server } = await recordedHost({}, ({ url }, response) => {
    if (url === "/locked") response.statusCode = 401;
    if (url.startsWith("/_cluster/health") && health === "hidden") response.statusCode = 403;
    response.end(JSON.stringify({ version: { number: "9.1.0" }, status: health }));
  });
  const page = await open(server.url);
  const bar = () => page.getByRole("banner").getByRole("status").innerText();
  const expectAfter = async (request, shown) => {
    await setEditorText(page, request);
    await send(page);
    await expect.poll(bar, { timeout: 10_000 }).toBe(shown);
  };
  await expect.poll(bar).toBe("Elasticsearch 9.1.0 green");
  await expectAfter("GET locked", "Not signed in");
  health = "red";
  await expectAfter("GET a", "Elasticsearch 9.1.0 red");
  health = "hidden";
  await expectAfter("GET a", "Elasticsearch 9.1.0");
});

test("a sandbox that starts again on another port is still the same host", async () => {
  const [first, second] = await Promise.all([startRecorder(), startRecorder()]);
  let report: SandboxReport = { state: "ready", message: "Ready", url: first.url };
  const sandbox = { now: () => report, settled: async () => report };
  const runtime = await startRuntime({ port: 0, variables: {}, loopback: true, sandbox });
  onTestFinished(async () => void (await Promise.all([runtime.close(), first.close(), second.close()])));
  const page = await open(runtime.url);
  await setEditorText(page, "GET before");
  await send(page);

  report = { ...report, url: second.url };
  await runtime.reload();
  await setEditorText(page, "GET after");
  await send(page);
  expect(second.requests.map(({ url }) => url)).toContain("/after");
  await page.reload();
  await page.getByRole("button", { name: "History" }).click();
  await page.getByRole("option", { name: /GET before.*Sandbox/ }).click();
  expect(await page.getByRole("dialog").innerText()).not.toContain("another host");
});

/** The page beside a sandbox that stays starting until the test settles it. */
async function openWhileStarting() {
  let report: SandboxReport = { state: "starting", message: "Downloading the engine" };
  const settled = Promise.withResolvers<SandboxReport>();
  const sandbox = { now: () => report, settled: () => settled.promise };
  const runtime = await startRuntime({ port: 0, variables: {}, loopback: true, sandbox });
  onTestFinished(runtime.close);
  const page = await open(runtime.url);
  await page.getByRole("banner").getByText("Starting the sandbox").waitFor();
  await responsePane(page).getByText("Downloading the engine").waitFor();
  const settle = (outcome: SandboxReport) => {
    report = outcome;
    settled.resolve(outcome);
  };
  return { page, settle };
}

describeCluster("while the sandbox starts", (cluster) => {
  test("a request waits for it, and then the page names its engine", async () => {
    const { page, settle } = await openWhileStarting();
    await setEditorText(page, "GET _cluster/health");
    await editor(page).press("ControlOrMeta+Enter");
    await responsePane(page).getByText("Waiting for the cluster").waitFor();
    settle({ state: "ready", message: "Ready", url: cluster.url });
    await expect.poll(() => responseText(page)).toContain("cluster_name");
    await expect.poll(() => page.getByRole("banner").innerText()).toMatch(/Sandbox\s+OpenSearch 2\./);
  });
});

test("a sandbox that fails says why and how to connect a cluster", async () => {
  const sandbox = createBackgroundSandbox({
    engine: "opensearch",
    throwaway: true,
    configFolder: "no-such-folder",
  });
  onTestFinished(sandbox.close);
  sandbox.start();
  const { page, settle } = await openWhileStarting();
  const report = await sandbox.settled();
  settle(report);
  const alert = await page.getByRole("alert").innerText();
  expect(alert).toContain(report.message);
  expect(alert).toMatch(/could not start.*--es URL/s);
});
