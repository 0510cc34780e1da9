import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { editor, open, press, send, setEditorText } from "../support/browser.ts";
import { FIRST_SCRIPT_BYTES, firstScripts } from "../support/first-scripts.ts";
import { answerForStates } from "../support/page-states.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

function fetchedScripts(page: Page) {
  return page.evaluate(() =>
    performance
      .getEntriesByType("resource")
      .map(({ name }) => name)
      .filter((url) => url.endsWith(".js")),
  );
}

test("panels, converters, table and chart are fetched when first used, and no sooner", async () => {
  const page = await open((await startRecordedPage(answerForStates)).url);
  async function choose(menu: string, name: string) {
    await press(page, menu);
    await page.getByRole("menuitem", { name }).click();
  }
  async function fetchedBy(chunk: string, use: () => Promise<void>) {
    const copies = async () => (await fetchedScripts(page)).filter((url) => url.includes(`/${chunk}-`));
    expect(await copies(), chunk).toEqual([]);
    await use();
    await expect.poll(copies, { message: chunk }).toHaveLength(1);
  }
  async function dialogFetchedBy(chunk: string, use: () => Promise<void>) {
    await fetchedBy(chunk, use);
    await page.getByRole("dialog").press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }

  await setEditorText(page, "GET lighthouses/_search");
  await send(page);
  await page.getByRole("button", { name: "Table" }).waitFor();
  for (const name of ["Settings", "History", "Variables", "Share"])
    await dialogFetchedBy(`${name.toLowerCase()}-dialog`, () => press(page, name));
  await dialogFetchedBy("help", () => press(page, "Help"));
  await dialogFetchedBy("outline-dialog", () => choose("Commands", "Outline"));
  await fetchedBy("table-view", () => press(page, "Table"));
  await fetchedBy("chart-view", () => press(page, "Chart"));
  await fetchedBy("request-code", () => choose("Commands", "Copy as curl"));
  await fetchedBy("paste-conversion", () => setEditorText(page, "curl localhost:9200/_cat/health"));
});

test("the scripts that the page names are within the budget, and enough to type with", async () => {
  const { url } = await startRecordedPage();
  const { urls, bytes } = await firstScripts(url);
  expect(bytes).toBeLessThan(FIRST_SCRIPT_BYTES);

  const page = await open(url);
  await page.route(
    ({ href }) => href.endsWith(".js") && !urls.includes(href),
    () => undefined,
  );
  await page.reload();
  await editor(page).pressSequentially("# typed ");
  expect(await editor(page).innerText()).toContain("# typed");
});
