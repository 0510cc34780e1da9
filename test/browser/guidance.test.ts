import { expect, test } from "vitest";
import { findViolations } from "../support/accessibility.ts";
import { editor, editorText, open, send, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";
import { answerAs, selectedText, setMarkedText } from "../support/suggestions.ts";

const ELASTICSEARCH = { number: "8.19.2" };
const OPENSEARCH = { number: "2.19.0", distribution: "opensearch" };

const warned = async (page) =>
  (await page.locator(".cm-lintRange-warning").allTextContents()).join("").replaceAll('"', " ").trim();

async function openOn(version) {
  const recorded = await startRecordedPage(answerAs(version));
  const page = await open(recorded.url);
  await page.getByRole("banner").getByText(version.number).waitFor();
  return { ...recorded, page };
}

/** Reloads with some keys of the search endpoint's definition replaced. */
async function redefineSearch(page, keys) {
  await page.route("**/api/console/api_server", async (route) => {
    const json = await (await fetch(route.request().url())).json();
    Object.assign(json.es.endpoints.search, keys);
    await route.fulfill({ json });
  });
  await page.reload();
  await page.getByRole("banner").getByText(ELASTICSEARCH.number).waitFor();
}

/** Points again until the definitions are there. */
async function noteOn(page, text) {
  const note = page.getByRole("tooltip");
  await expect
    .poll(
      async () => {
        if (await note.isVisible()) return true;
        await page.mouse.move(0, 0);
        await editor(page).getByText(text).first().hover();
      },
      { interval: 700 },
    )
    .toBe(true);
  return note;
}

test("a misspelt key is a warning with a fix, and is sent all the same", async () => {
  const { page, sent } = await openOn(ELASTICSEARCH);
  await setEditorText(page, 'POST _search\n{"qeury": {"match_all": {}}}');
  await expect.poll(() => warned(page)).toBe("qeury");
  await send(page);
  expect(String(sent()[0].body)).toContain('"qeury"');
  await page.locator(".cm-lintRange-warning").first().hover();
  await page.locator(".cm-diagnosticAction").click();
  expect(await editorText(page)).toBe('POST _search\n{"query": {"match_all": {}}}');
  await expect.poll(() => warned(page)).toBe("");
});

test("the warnings follow the cluster's engine", async () => {
  const { page } = await openOn(OPENSEARCH);
  await setEditorText(page, 'POST _search\n{"unheard_of": 1, "qeury": {}}');
  await expect.poll(() => warned(page)).toBe("qeury");
});

test("the word being typed is left alone until the cursor leaves it", async () => {
  const { page } = await openOn(ELASTICSEARCH);
  await setMarkedText(page, 'POST _search\n{"siez": 1, "|": {}}');
  await page.keyboard.type("quer");
  await page.waitForTimeout(600);
  await expect.poll(() => warned(page)).toBe("siez");
  await page.keyboard.press("End");
  await expect.poll(() => warned(page)).toMatch(/^siez +quer$/);
});

test("the text in sight is underlined, and the list covers the whole text", async () => {
  const { page } = await openOn(ELASTICSEARCH);
  await setEditorText(page, `GET _search?siez=1\n${"GET _search\n".repeat(3000)}GET _search?frmo=1\n`);
  await expect.poll(() => warned(page)).toBe("frmo");
  await page.keyboard.press("ControlOrMeta+Shift+M");
  const rows = page.getByRole("listbox", { name: "Diagnostics" }).getByRole("option");
  await expect
    .poll(() => rows.allInnerTexts())
    .toEqual([expect.stringMatching(/^Line 1 .*siez/), expect.stringMatching(/^Line 3002 .*frmo/)]);
  expect(await findViolations(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await expect.poll(() => warned(page)).toBe("siez");

  await page.keyboard.press("F8");
  await page.locator(".cm-tooltip-lint").getByText("Alt+Enter").waitFor();
  await page.keyboard.press("Alt+Enter");
  await editor(page).getByText("from").waitFor();
  await expect.poll(() => rows.count()).toBe(1);
  await page.keyboard.press("Shift+F8");
  expect(await selectedText(page)).toBe("siez");
});

test("a list that is cut short says so", async () => {
  const { page } = await openOn(ELASTICSEARCH);
  await setEditorText(page, "GET _search?siez=1\n".repeat(600));
  await expect.poll(() => warned(page)).toContain("siez");
  await page.keyboard.press("ControlOrMeta+Shift+M");
  await page.getByText("Only the first 500 diagnostics are listed.").waitFor();
  expect(await page.getByRole("option").count()).toBe(500);
});

test("hover describes a key, in every tab", async () => {
  const { page } = await openOn(ELASTICSEARCH);
  await page.getByRole("button", { name: "New tab" }).click();
  await setEditorText(page, 'GET _search\n{"size": 1}');
  expect(await (await noteOn(page, "size")).innerText()).toMatch(/^size\s.*number of hits/s);
});

test("hover shows markup as text, and links to the cluster's version", async () => {
  const { page } = await openOn(ELASTICSEARCH);
  const description = "<img src=x> <b>bold</b>";
  await redefineSearch(page, { description, documentation: "https://docs.example/current/search" });
  await setEditorText(page, "GET _search");
  const note = await noteOn(page, "_search");
  expect(await note.innerText()).toContain(description);
  expect(await note.getByRole("link").getAttribute("href")).toBe("https://docs.example/8.19/search");
  expect(await note.getByRole("link").getAttribute("rel")).toContain("noopener");
});

test("Ctrl+/ and the menu open the endpoint's page, which cannot reach back", async () => {
  const { page, recorder } = await openOn(ELASTICSEARCH);
  await redefineSearch(page, { documentation: `${new URL(recorder.url).origin}/current/search` });
  await setEditorText(page, 'GET books/_search\n{"size": 1}');
  async function fromMenu() {
    await page.getByRole("button", { name: "Commands" }).click();
    await page.getByRole("menuitem", { name: "Open documentation" }).click();
  }
  for (const ask of [() => page.keyboard.press("ControlOrMeta+/"), fromMenu]) {
    const [opened] = await Promise.all([page.context().waitForEvent("page"), ask()]);
    await opened.waitForURL("**/8.19/search");
    expect(await opened.evaluate(() => window.opener)).toBeNull();
    await opened.close();
  }
  await setEditorText(page, "# nothing");
  await page.keyboard.press("ControlOrMeta+/");
  await page.getByText("No documentation here").waitFor();
});
