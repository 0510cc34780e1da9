import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { startRecorder } from "../../test/support/recorder.ts";
import { entriesIn, requestFence, responseFence } from "../../test/support/snippet-pages.ts";
import type { Project } from "./project.ts";

const EXACT = '{"id":9007199254740993,"price":1.0}';
const JSON_POST = { method: "POST", headers: { "kbn-xsrf": "true", "content-type": "application/json" } };

export async function checkUsage(project: Project): Promise<void> {
  assert.equal(await project.searchpad(0, "--version"), `${manifest.version}\n`);
  assert.match(await project.searchpad(0, "--help"), /Exit codes/);
  assert.match(await project.searchpad(0, "run", "--help"), /--bail/);
  await project.searchpad(2, "rnu");
}

export async function checkFileCommands(project: Project): Promise<void> {
  project.write("good.console", 'GET books/_search\n{"size":1,"query":{"match_all":{}}}\n');
  project.write("typo.console", 'GET books/_search\n{"qeury":{}}\n');
  await project.searchpad(0, "lint", "good.console");
  assert.match(await project.searchpad(1, "lint", "typo.console"), /typo\.console:2:.*"query"/);
  await project.searchpad(0, "fmt", "good.console");
  assert.match(readFileSync(join(project.folder, "good.console"), "utf8"), /^ {2}"size": 1,$/m);
  assert.match(
    await project.searchpad(0, "link", "good.console", "--base", "http://localhost"),
    /load_from=/,
  );
}

/** Lends a cluster that echoes each body, and must have been sent `EXACT` by the end. */
async function withEcho(work: (url: string) => Promise<void>): Promise<void> {
  const echo = await startRecorder(({ body }, response) => {
    response.writeHead(200, { "content-type": "application/json" }).end(body);
  });
  await work(echo.url).finally(echo.close);
  assert.equal(String(echo.requests.find(({ url }) => url === "/books/_doc/1")?.body).trim(), EXACT);
}

export function checkRun(project: Project): Promise<void> {
  project.write("put.console", `PUT books/_doc/1\n${EXACT}\n`);
  return withEcho(async (url) => {
    assert.equal((await project.searchpad(0, "run", "put.console", "--es", url)).trim(), EXACT);
  });
}

type Fetcher = (path: string, init?: RequestInit) => Promise<string>;

/** Lends a function that gives the text of a successful reply of `searchpad serve`. */
async function withServer(project: Project, flags: string[], work: (get: Fetcher) => Promise<void>) {
  const { child, finished } = project.startSearchpad("serve", "--port", "0", "--no-open", ...flags);
  const [printed] = await Promise.race([
    once(child.stdout, "data"),
    finished.then(({ stderr }) => [`searchpad serve ended.\n${stderr}`]),
  ]);
  const url = /^Searchpad is at (\S+)/.exec(printed)?.[1] ?? assert.fail(printed);
  await work(async (path, init) => {
    const response = await fetch(new URL(path, url), init);
    const text = await response.text();
    assert.ok(response.ok, `${path} gave ${response.status}: ${text}`);
    // An unknown path gets the page, so a missing file would pass for a present one.
    assert.equal(/^<!doctype html>/i.test(text), path === "/", `${path} gave ${text.slice(0, 80)}`);
    return text;
  });
  child.kill();
  assert.equal((await finished).code, 0);
}

export function checkServe(project: Project): Promise<void> {
  return withEcho((cluster) =>
    withServer(project, ["--es", cluster], async (get) => {
      const files = [...(await get("/")).matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, path = ""]) => path);
      assert.ok(files.some((path) => /^\/assets\/.*\.js$/.test(path)));
      for (const path of files) await get(path);
      assert.match(await get("/embed.js"), /Open in Console/);
      assert.ok(JSON.parse(await get("/api/console/api_server")).es.endpoints.search);

      const proxy = "/api/console/proxy?method=PUT&path=books/_doc/1";
      assert.equal(await get(proxy, { ...JSON_POST, body: EXACT }), EXACT);

      const share = JSON.parse(await get("/api/shares", { ...JSON_POST, body: '{"text":"GET books"}' }));
      assert.equal(await get(`/s/${share.id}.txt`), "GET books");
    }),
  );
}

export async function checkSandbox(project: Project): Promise<void> {
  const requests = requestFence('PUT books/_doc/1\n{"title": "Emma"}\n\nGET books/_source/1');
  const page = (title: string): string => requests + responseFence(`{"title": "${title}"}`);
  project.write("right.md", page("Emma"));
  project.write("wrong.md", page("Persuasion"));
  project.write("page.adoc", "[source,console]\n----\nGET _cluster/health\n----\n");
  const report = await project.searchpad(
    1,
    "test",
    "page.adoc",
    "right.md",
    "wrong.md",
    "--reporter",
    "json",
  );
  assert.deepEqual(entriesIn(report), ["page.adoc:2 passed", "right.md:1 passed", "wrong.md:1 failed"]);

  await withServer(project, [], async (get) => {
    const root = await get("/api/console/proxy?method=GET&path=/", JSON_POST);
    assert.equal(JSON.parse(root).version.distribution, "opensearch");
  });
}
