import { mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { describeEmptyCluster, describeWithJava } from "../../support/cluster.ts";
import { folderWith, recorderForTest, startSearchpad } from "../../support/command.ts";
import { entriesIn, requestFence, responseFence } from "../../support/snippet-pages.ts";

const PASSING = requestFence("PUT boats");
const counting = (count: number, marker?: string) =>
  requestFence("GET _count?filter_path=count", marker) + responseFence(`{ "count": ${count} }`);

/** The runs that a `--watch --reporter json` has finished. */
function runsOf({ child }: ReturnType<typeof startSearchpad>) {
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  let taken = 0;
  return async function nextRun() {
    await expect.poll(() => output.split("\n").length - 1, { timeout: 240_000 }).toBeGreaterThan(taken);
    return entriesIn(output.split("\n")[taken++] ?? "");
  };
}

describeEmptyCluster("searchpad test --es", (cluster) => {
  afterEach(async () => void (await fetch(`${cluster.url}/_all`, { method: "DELETE" })));

  const start = (files: Record<string, string>, ...flags: string[]) => {
    const cwd = folderWith(files);
    return { cwd, ...startSearchpad(["test", ".", "--es", cluster.url, ...flags], { cwd }) };
  };
  const create = (index: string) => fetch(`${cluster.url}/${index}`, { method: "PUT" });
  const exists = async (index: string) => (await fetch(`${cluster.url}/${index}`, { method: "HEAD" })).ok;

  test("reports a wrong response at its line, and wipes between tests", async () => {
    const { code, stdout } = await start({ "a.md": PASSING + counting(7), "b.md": PASSING }).finished;
    expect(stdout).toMatch(
      /a\.md:9: failed \(in the test at line 5\)\n.*count.*expected 7, got 0.*GET \/_count/s,
    );
    expect(stdout).toMatch(
      /2 passed, 1 failed, 0 skipped in 2 pages\. [\d.]+ s in all, [\d.]+ s in the cluster/,
    );
    expect([code, await exists("boats")]).toEqual([1, false]);
  });

  test("takes --setups and --attribute", async () => {
    const page = requestFence("GET {fleet}/_doc/1", "TEST[setup:one]");
    const files = { "a.md": page, "s.yml": "one: |\n  PUT a=b/_doc/1\n  {}\n" };
    const { code, stdout } = await start(files, "--setups", "s.yml", "--attribute", "fleet=a=b").finished;
    expect(stdout).toContain("1 passed");
    expect(code).toBe(0);
  });

  test("leaves a cluster with data alone, unless given --wipe", async () => {
    await create("orders");
    const refused = await start({ "a.md": PASSING }).finished;
    expect(refused.stderr).toMatch(/orders.*--wipe/s);
    expect([refused.code, await exists("orders")]).toEqual([2, true]);
    const wiped = await start({ "a.md": PASSING }, "--wipe").finished;
    expect([wiped.code, await exists("orders")]).toEqual([0, false]);
  });

  test("reports the tests so far when the cluster is lost", async () => {
    const relay = await recorderForTest(async ({ method, url }, response) => {
      if (url.startsWith("/lost")) return void response.destroy();
      const reply = await fetch(cluster.url + url, { method });
      response.writeHead(reply.status, { "content-type": "application/json" }).end(await reply.text());
    });
    const cwd = folderWith({ "a.md": PASSING + requestFence("GET lost") + PASSING });
    const { finished } = startSearchpad(["test", ".", "--es", relay.url, "--reporter", "json"], { cwd });
    const { code, stdout, stderr } = await finished;
    expect(entriesIn(stdout)).toEqual(["a.md:1 passed", "a.md:5 failed"]);
    expect(stderr).toContain("1 test did not run.");
    expect(code).toBe(3);
  });

  test("wipes what an interrupted test left", async () => {
    const waiting = "PUT boats\n\nGET _cluster/health?wait_for_nodes=2&timeout=50s";
    const { child, finished } = start({ "a.md": requestFence(waiting) });
    await expect.poll(() => exists("boats")).toBe(true);
    child.kill("SIGINT");
    const { signal, stdout, stderr } = await finished;
    expect([signal, stdout, stderr, await exists("boats")]).toEqual(["SIGINT", "", "", false]);
  });

  test("--watch reruns what was saved, renamed into place or added, and what uses the set-ups", async () => {
    const files = { "a.md": PASSING, "b.md": counting(1, "TEST[setup:one]"), "s.yml": "one: PUT boats" };
    const watcher = start(files, "--watch", "--setups", "s.yml", "--reporter", "json");
    const nextRun = runsOf(watcher);
    const at = (name: string) => join(watcher.cwd, name);
    expect(await nextRun()).toEqual(["a.md:1 passed", "b.md:1 failed"]);

    writeFileSync(at("a.md"), counting(7));
    expect(await nextRun()).toEqual(["a.md:1 failed"]);
    for (const line of [2, 3]) {
      writeFileSync(at("a.md~"), "\n".repeat(line - 1) + PASSING);
      renameSync(at("a.md~"), at("a.md"));
      expect(await nextRun()).toEqual([`a.md:${line} passed`]);
    }
    mkdirSync(at("new"));
    writeFileSync(at("new/c.md"), PASSING);
    expect(await nextRun()).toEqual(["new/c.md:1 passed"]);

    writeFileSync(at("s.yml"), "one: [");
    await expect.poll(watcher.stderr).toMatch(/searchpad: .*s\.yml/);
    writeFileSync(at("s.yml"), "one: |\n  PUT boats/_doc/1?refresh\n  {}\n");
    expect(await nextRun()).toEqual(["b.md:1 passed"]);
  });

  test("--watch spares data that arrives between runs, even with --wipe", async () => {
    const watcher = start({ "a.md": PASSING }, "--watch", "--wipe", "--reporter", "json");
    await runsOf(watcher)();
    await create("orders");
    writeFileSync(join(watcher.cwd, "a.md"), counting(0));
    await expect.poll(watcher.stderr).toContain("orders");
    expect(await exists("orders")).toBe(true);
  });
});

describeWithJava("searchpad test without --es", () => {
  test("has a sandbox of its own, which Ctrl+C removes", { timeout: 300_000 }, async () => {
    const configured = await recorderForTest();
    const [cwd, scratch] = [folderWith({ "a.md": PASSING }), folderWith()];
    const env = { ES_HOSTS: configured.url, TMPDIR: scratch, XDG_DATA_HOME: scratch };
    const watcher = startSearchpad(["test", "a.md", "--watch", "--reporter", "json"], { cwd, env });
    const nextRun = runsOf(watcher);
    expect(await nextRun()).toEqual(["a.md:1 passed"]);
    writeFileSync(join(cwd, "a.md"), counting(7));
    expect(await nextRun()).toEqual(["a.md:1 failed"]);

    watcher.child.kill("SIGINT");
    const { signal, stderr } = await watcher.finished;
    const [url = "", ...others] = stderr.match(/http:\S+/g) ?? [];
    expect([signal, others, configured.paths(), readdirSync(scratch)]).toEqual(["SIGINT", [], [], []]);
    await expect(fetch(url)).rejects.toMatchObject({ cause: { code: "ECONNREFUSED" } });
  });
});
