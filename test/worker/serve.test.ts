import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { settingNames } from "../../core/settings.ts";
import { describeWithJava } from "../support/cluster.ts";
import { folderWith, recorderForTest } from "../support/command.ts";
import { callProxy, clusterStatus, refusalOf, statusWithHost } from "../support/proxy.ts";

const bin = join(import.meta.dirname, "../../cli/bin.js");
const unset = Object.fromEntries(settingNames.map((name) => [name, ""]));
const slow = { timeout: 280_000 };

/** Later flags win, so a test may give its own --port or --data. */
function launch(flags: string[], env = {}) {
  const defaults = ["--no-open", "--port", "0", "--data", folderWith()];
  const child = spawn(process.execPath, [bin, "serve", ...defaults, ...flags], {
    env: { ...process.env, ...unset, ...env },
  });
  const command = { child, output: "", ended: once(child, "close").then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (command.output += chunk));
  onTestFinished(async () => {
    child.kill();
    await command.ended;
  });
  return command;
}

async function serve(flags: string[], env = {}) {
  const command = launch(flags, env);
  await expect.poll(() => command.output, { timeout: 50_000 }).toMatch(/http\S+\s/);
  const url = new URL(/http\S+/.exec(command.output)[0]).origin;
  const config = async () => (await fetch(`${url}/api/console/es_config`)).json();
  return Object.assign(command, { url, config });
}

function runningProcesses() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,comm="], { encoding: "utf8" })
    .trim()
    .split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([id, parent, , name]) => ({ id: Number(id), parent: Number(parent), name }));
}

const childrenOf = (id: number) => runningProcesses().filter(({ parent }) => parent === id);
const survivorsOf = (children) =>
  runningProcesses().filter(({ id }) => children.some((child) => child.id === id));

test("--es wins over ES_HOSTS, and the other variables come from the environment", async () => {
  const { url } = await recorderForTest();
  const env = { ES_HOSTS: `${url}/unused`, REQUEST_HEADERS: "x-tenant" };
  const server = await serve(["--es", `${url}/a,b`, "--es", url.replace("//", "//me:hunter2@")], env);
  const config = await server.config();
  expect(config.allHosts).toEqual([`${url}/a,b/`, `${url}/`]);
  expect(config.requestHeaders).toContain("x-tenant");
  expect(config.sandbox).toBeUndefined();
  expect(server.output).not.toContain("hunter2");
  expect(await statusWithHost(server.url, "other.example")).toBe(403);
  for (const path of ["/", "/app/dev_tools", "/s/abc"]) {
    expect(await (await fetch(server.url + path)).text(), path).toContain("<title>Searchpad");
  }
});

test("it obeys a way in that is set", async () => {
  const server = await serve([], { ES_HOSTS: (await recorderForTest()).url, ACCESS_TOKEN: "sesame" });
  expect((await callProxy(server, "GET /")).status).toBe(401);
  expect((await callProxy(server, "GET /", { headers: { "x-searchpad-token": "sesame" } })).status).toBe(200);
});

test("wrong usage is explained, with exit code 2", async () => {
  const { url } = await recorderForTest();
  const file = join(folderWith(), "file");
  writeFileSync(file, "");
  for (const [flags, message] of [
    [["--es", url, "--port", new URL(url).port], /^searchpad: Port \d+ is in use/],
    [["--es", "localhost"], /^searchpad: --es, entry 1: the URL must look like/],
    [["--es", url, "--data", file], /^searchpad: Cannot keep data in/],
  ]) {
    const command = launch(flags);
    expect(await command.ended).toBe(2);
    expect(command.output).toMatch(message);
  }
});

test("a share outlasts a server that is killed outright", async () => {
  const flags = ["--es", (await recorderForTest()).url, "--data", folderWith()];
  const first = await serve(flags);
  const headers = { "kbn-xsrf": "true", "content-type": "application/json" };
  const created = await fetch(`${first.url}/api/shares`, {
    method: "POST",
    headers,
    body: '{"text":"GET /"}',
  });
  const { id } = await created.json();
  first.child.kill("SIGKILL");
  await first.ended;
  const second = await serve(flags);
  expect(await (await fetch(`${second.url}/s/${id}.txt`)).text()).toBe("GET /");
});

test("without Java the page works, and both it and the terminal say what to do", async () => {
  const server = await serve([], { PATH: folderWith(), JAVA_HOME: "" });
  const message = expect.stringMatching(/needs Java.*--es URL/s);
  expect(await refusalOf(callProxy(server, "GET /"))).toEqual({
    status: 502,
    code: "sandbox_failed",
    message,
  });
  expect(await server.config()).toMatchObject({
    host: "",
    allHosts: [],
    sandbox: { state: "failed", message },
  });
  await expect.poll(() => server.output).toEqual(message);
  expect((await fetch(server.url)).status).toBe(200);
});

describeWithJava("serve with the sandbox", () => {
  test("the page is up first, data lasts, and no ending leaves a process", slow, async () => {
    const flags = ["--data", folderWith()];
    const first = await serve(flags);
    expect(await first.config()).toMatchObject({ host: "", sandbox: { state: "starting" } });
    expect(clusterStatus(await callProxy(first, "PUT /kept/_doc/1", { body: "{}" }))).toBe(201);
    expect(await first.config()).toMatchObject({
      hosts: [{ id: "sandbox", name: "Sandbox" }],
      sandbox: { state: "ready" },
    });

    const children = childrenOf(first.child.pid);
    expect(children.map(({ name }) => name).join()).toMatch(/workerd.*java|java.*workerd/);
    first.child.kill("SIGKILL");
    await expect.poll(() => survivorsOf(children), { timeout: 60_000 }).toEqual([]);

    const second = await serve(flags);
    expect(clusterStatus(await callProxy(second, "GET /kept/_doc/1", { host: "sandbox" }))).toBe(200);
    const { host } = await second.config();
    expect(clusterStatus(await callProxy(second, "GET /kept/_doc/1", { host }))).toBe(200);
    const names = await fetch(`${second.url}/api/console/autocomplete_entities?indices=true&host=sandbox`);
    expect((await names.json()).aliases).toHaveProperty("kept");
    const laterChildren = childrenOf(second.child.pid);
    second.child.kill("SIGINT");
    expect(await second.ended).toBe(0);
    await expect.poll(() => survivorsOf(laterChildren)).toEqual([]);
  });

  test("an engine that dies later is reported", slow, async () => {
    const server = await serve(["--sandbox", "elasticsearch"]);
    expect((await (await callProxy(server, "GET /")).json()).version.number).toBe("7.10.2");
    process.kill(childrenOf(server.child.pid).find(({ name }) => name.endsWith("java")).id, "SIGKILL");
    const message = expect.stringMatching(/Elasticsearch stopped.*--es URL/s);
    await expect.poll(server.config).toMatchObject({ host: "", sandbox: { state: "failed", message } });
    await expect.poll(() => server.output).toEqual(message);
  });
});
