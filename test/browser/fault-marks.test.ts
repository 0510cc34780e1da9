import { expect, test } from "vitest";
import { editor, paste, responsePane, send, setEditorText, useBrowser } from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { serverForTest } from "../support/proxy.ts";

const open = useBrowser();

describeCluster("a cluster's error", (cluster) => {
  test("is marked in the editor until its token is edited", async () => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const page = await open(server.url);
    const marked = () => page.locator(".cm-cluster-fault").allInnerTexts();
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
});
