import { expect, test } from "vitest";
import { editorText, open, responsePane, setEditorText } from "../support/browser.ts";
import { recorderForTest } from "../support/command.ts";
import { serverForTest } from "../support/proxy.ts";

test("a visitor over the limit is told how long to wait, and keeps the text", async () => {
  const recorder = await recorderForTest();
  const server = await serverForTest({
    deployed: true,
    proxyRate: 5,
    env: { PUBLIC: "true", ES_HOSTS: recorder.url },
  });
  const page = await open(server.url);
  await setEditorText(page, "GET _search");
  for (let calls = 0; calls <= 10; calls++) {
    const response = await fetch(`${server.url}/api/console/autocomplete_entities`);
    await response.arrayBuffer();
    if (response.status === 429) break;
  }
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect
    .poll(() => responsePane(page).innerText())
    .toMatch(/Too many requests.*Try again in \d+ seconds/);
  expect(await editorText(page)).toBe("GET _search");
});
