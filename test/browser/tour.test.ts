import { afterAll, beforeAll, expect, test } from "vitest";
import {
  editor,
  editorText,
  open,
  responsePane,
  responseText,
  send,
  sendAll,
  setEditorText,
} from "../support/browser.ts";
import { describeEngines } from "../support/cluster.ts";
import { startServer } from "../support/server.ts";

describeEngines("the page on a real cluster", (cluster) => {
  let server: Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => {
    server = await startServer({ env: { ES_HOSTS: cluster.url } });
  });
  afterAll(() => server?.close());

  test("names the engine and its version", async () => {
    const page = await open(server.url);
    const expected = { opensearch: /OpenSearch 2\.\d+\.\d+/, elasticsearch: /Elasticsearch 7\.10\.2/ };
    await expect.poll(() => page.getByRole("banner").innerText()).toMatch(expected[cluster.engine]);
  });

  test("the tour runs twice, finds its hits, and an edit survives a reload", async () => {
    const page = await open(server.url);
    for (const _run of [1, 2]) {
      await sendAll(page);
      expect(await responsePane(page).locator(".status-badge").allInnerTexts()).toEqual(
        Array(3).fill("200 OK"),
      );
      await expect.poll(() => responseText(page)).toContain('"_source"');
      const { hits } = JSON.parse(await responseText(page)).hits;
      expect(hits.map((hit) => hit._source.name).sort()).toEqual(["Gannet Rock", "Widow's Tooth"]);
    }
    await responsePane(page).getByRole("button", { name: "_bulk" }).click();
    await expect.poll(() => responseText(page)).toContain('"errors": false');

    const tour = await editorText(page);
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.type("# mine");
    await page.reload();
    await expect.poll(() => editorText(page)).toBe(`${tour}# mine`);
  });

  test("the first request of the tour is one click away", async () => {
    const page = await open(server.url);
    await page.getByRole("button", { name: "Send request" }).click();
    await expect.poll(() => responseText(page)).toContain('"errors": false');
    expect(await responsePane(page).locator(".result-row").innerText()).toMatch(
      /200 OK.*[\d.]+ m?s\s+[\d.]+ k?B/s,
    );
  });

  test("every digit survives the way there and back, and a request can read the previous response", async () => {
    const page = await open(server.url);
    await setEditorText(
      page,
      'POST page-digits/_doc\n{"z": 9007199254740993, "1": 1.0, "e": 1E+2}\nGET page-digits/_source/${body._id}',
    );
    await sendAll(page);
    await expect
      .poll(() => responseText(page))
      .toBe('{\n  "z": 9007199254740993,\n  "1": 1.0,\n  "e": 1E+2\n}');
  });

  test("shows the cluster's warnings, errors and empty answers", async () => {
    const page = await open(server.url);
    await setEditorText(page, "PUT page-warned\nPOST page-warned/_flush/synced");
    await sendAll(page);
    expect(await responsePane(page).getByRole("status").innerText()).toMatch(/^Synced flush (is|was) /);

    await setEditorText(page, "GET page-absent/_search");
    await send(page);
    await expect.poll(() => responseText(page)).toContain("index_not_found_exception");
    expect(await responsePane(page).innerText()).toContain("404 Not Found");

    await setEditorText(page, "HEAD page-absent");
    await send(page);
    expect(await responsePane(page).innerText()).toContain("No body");
  });
});
