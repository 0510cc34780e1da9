import { expect, test } from "vitest";
import { editor, open, paste, responsePane, send, setEditorText } from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { serverForTest } from "../support/proxy.ts";

describeCluster("a cluster's error", (cluster) => {
  test("is marked in the editor until its token is edited", async () => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const page = await open(server.url);
    const marked = () => page.locator(".cm-cluster-error").allInnerTexts();
    await setEditorText(
      page,
      'GET _search\n{\n  "stats": ["""日本\n😀"""],\n  "query": { "bool": { "nope": 1 } }\n}',
    );
    await send(page);
    await expect.poll(marked).toEqual(['"nope"']);

    await editor(page).press("ControlOrMeta+Home");
    await paste(page, "# moved\n");
    const note = responsePane(page).getByRole("alert");
    await expect.poll(() => note.innerText()).toMatch(/Line 6\s+\[bool\] unknown field \[nope\]/);
    expect(await marked()).toEqual(['"nope"']);

    await note.getByRole("button").click();
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Delete");
    await expect.poll(marked).toEqual([]);
    expect(await editor(page).innerText()).toContain('"ope"');
  });

  test("in a large bulk response is counted, listed by pages and linked to its line", async () => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const page = await open(server.url);
    // The first failure stands far beyond the head of the response.
    const items = Array.from({ length: 1200 }, (_, n) => `{"index":{}}\n{"n":${n < 1050 ? n : `"bad${n}"`}}`);
    await setEditorText(page, `POST marks-bulk/_bulk\n${items.join("\n")}`);
    await send(page);
    const note = responsePane(page).getByRole("alert");
    await note.getByText("150 of 1,200 items failed").waitFor();
    expect(await note.getByRole("listitem").count()).toBe(100);
    await note.getByRole("button", { name: "Next" }).click();
    await note.getByRole("button", { name: "Line 2401" }).click();
    expect(await note.getByRole("listitem").last().innerText()).toMatch(
      /failed to parse field \[n\].*bad1199/,
    );
    await editor(page).getByText("bad1199").waitFor();
  });

  test("on one shard is shown above the body and above the table", async () => {
    const headers = { "content-type": "application/json" };
    for (const [name, body] of Object.entries({ long: '{"n":1}', text: '{"n":"x"}' })) {
      await fetch(`${cluster.url}/marks-shard-${name}/_doc?refresh`, { method: "POST", headers, body });
    }
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const page = await open(server.url);
    await setEditorText(page, "GET marks-shard-*/_search?sort=n");
    await send(page);
    const warning = responsePane(page).getByText(/1 of 2 shards failed: \[marks-shard-text\] Text fields/);
    await warning.waitFor();
    await responsePane(page).getByText("Table", { exact: true }).click();
    await responsePane(page).getByRole("columnheader").first().waitFor();
    expect(await warning.isVisible()).toBe(true);
  });
});
