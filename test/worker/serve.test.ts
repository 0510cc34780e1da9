import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { settingNames } from "../../core/deployment/settings.ts";
import { describeWithJava } from "../support/cluster.ts";
import { folderWith, recorderForTest, searchpad } from "../support/command.ts";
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

async function share(server: { url: string }, text: string) {
  const init = { method: "POST", headers: { "kbn-xsrf": "true" }, body: JSON.stringify({ text }) };
  return (await (await fetch(`${server.url}/api/shares`, init)).json()).id;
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
  const id = await share(first, "GET /");
  first.child.kill("SIGKILL");
  await first.ended;
  const second = await serve(flags);
  expect(await (await fetch(`${second.url}/s/${id}.txt`)).text()).toBe("GET /");
});

test("two servers on one data folder make every share, and read each other's", async () => {
  const flags = ["--es", (await recorderForTest()).url, "--data", folderWith()];
  const servers = await Promise.all([serve(flags), serve(flags)]);
  const texts = Array.from({ length: 40 }, (_, index) => `GET /${index}`);
  const read = await Promise.all(
    texts.map(async (text, index) => {
      const id = await share(servers[index % 2], text);
      return (await fetch(`${servers[(index + 1) % 2].url}/s/${id}.txt`)).text();
    }),
  );
  expect(read).toEqual(texts);
});

test("a damaged database of shares is named, while it is served and at the start", async () => {
  const data = folderWith();
  const flags = ["--es", (await recorderForTest()).url, "--data", data];
  const first = await serve(flags);
  const id = await share(first, "GET /");
  const [file] = globSync(join(data, "shares/kv/*/*.sqlite"));
  writeFileSync(file, "x".repeat(8192));
  expect(await refusalOf(fetch(`${first.url}/s/${id}.txt`))).toMatchObject({ code: "storage_failed" });
  await expect.poll(() => first.output).toContain(file);

  const second = launch(flags);
  expect(await second.ended).toBe(1);
  expect(second.output).toMatch(/^searchpad: The database of short links is damaged/);
  expect(second.output).toContain(file);
});

test.each(["GET /_search", "POST /_search", "DELETE /books"])(
  "cancelling %s closes its connection to a silent cluster",
  async (line) => {
    const caller = new AbortController();
    let isClosed = false;
    const cluster = await recorderForTest((_, response) => {
      response.on("close", () => (isClosed = true));
      caller.abort();
    });
    const server = await serve(["--es", cluster.url]);
    const body = line.startsWith("POST") ? "{}" : undefined;
    await expect(callProxy(server, line, { body, signal: caller.signal })).rejects.toThrow("aborted");
    await expect.poll(() => isClosed).toBe(true);
    expect((await server.config()).host).toBe(`${cluster.url}/`);
    expect(cluster.requests).toHaveLength(1);
    expect(server.output.trim().split("\n")).toHaveLength(1);
  },
);

test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s during the start leaves no temporary file", async (signal) => {
  const TMPDIR = folderWith();
  const command = launch(["--es", (await recorderForTest()).url], { TMPDIR });
  await expect.poll(() => readdirSync(TMPDIR), { interval: 5, timeout: 50_000 }).not.toEqual([]);
  command.child.kill(signal);
  expect(await command.ended).toBe(0);
  expect(readdirSync(TMPDIR)).toEqual([]);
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

    // Ctrl+C ends a frozen engine too.
    const TMPDIR = folderWith();
    const frozen = await serve(flags, { TMPDIR });
    expect(clusterStatus(await callProxy(frozen, "GET /kept/_doc/1", { host: "sandbox" }))).toBe(200);
    expect(clusterStatus(await callProxy(frozen, "PUT /kept/_doc/2", { body: "{}" }))).toBe(201);
    const frozenChildren = childrenOf(frozen.child.pid);
    process.kill(frozenChildren.find(({ name }) => name.endsWith("java")).id, "SIGSTOP");
    frozen.child.kill("SIGINT");
    expect(await frozen.ended).toBe(0);
    expect(frozen.output).toContain("so it was killed");
    await expect.poll(() => survivorsOf(frozenChildren)).toEqual([]);
    expect(readdirSync(TMPDIR)).toEqual([]);

    const last = await serve(flags);
    expect(clusterStatus(await callProxy(last, "GET /kept/_doc/1", { host: "sandbox" }))).toBe(200);
    expect((await searchpad(["run", "-", ...flags], { input: "GET kept/_doc/2" })).code).toBe(0);
    const { host } = await last.config();
    expect(clusterStatus(await callProxy(last, "GET /kept/_doc/1", { host }))).toBe(200);
    const names = await fetch(`${last.url}/api/console/autocomplete_entities?indices=true&host=sandbox`);
    expect((await names.json()).aliases).toHaveProperty("kept");
    const laterChildren = childrenOf(last.child.pid);
    last.child.kill("SIGINT");
    expect(await last.ended).toBe(0);
    await expect.poll(() => survivorsOf(laterChildren)).toEqual([]);
  });

  test("Ctrl+C ends an engine that froze while it was launched", slow, async () => {
    const data = folderWith();
    const server = await serve(["--data", data]);
    const findEngine = () => childrenOf(server.child.pid).find(({ name }) => name.endsWith("java"));
    await expect.poll(() => globSync(join(data, "**/engine.log")), { timeout: 200_000 }).toHaveLength(1);
    await expect.poll(findEngine).toBeDefined();
    const engine = findEngine();
    process.kill(engine.id, "SIGSTOP");
    server.child.kill("SIGINT");
    expect(await server.ended).toBe(0);
    await expect.poll(() => survivorsOf([engine])).toEqual([]);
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
