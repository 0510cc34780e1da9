import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { editor, open, send, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const MINUTE = 60_000;

/** An answer is a body, a status, or "silence". `asked` empties the list of the page's calls for names. */
async function openOnCluster(changes = {}) {
  const answers = {
    "/_alias": { books: { aliases: { "books-all": {} } } },
    "/_data_stream": { data_streams: [{ name: "bookings" }] },
    "/_index_template": { index_templates: [{ name: "shelf" }] },
    ...changes,
  };
  const { url } = await startRecordedPage((request, response) => {
    const answer = answers[request.url] ?? {};
    if (answer === "silence") return;
    const status = typeof answer === "number" ? answer : 200;
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  });
  const page = await open(url, { isFirstVisit: true });
  await page.clock.install();
  // Noted as the call is made, so that "no call" needs no waiting.
  const calls = await page.evaluateHandle(() => {
    const noted: string[] = [];
    const original = window.fetch;
    window.fetch = (input, init) => {
      const query = /autocomplete_entities\?(.*)&host=/.exec(String(input))?.[1];
      if (query) noted.push(query.replace("=true", ""));
      return original(input, init);
    };
    return noted;
  });
  return { page, answers, asked: () => calls.evaluate((noted) => noted.splice(0).sort()) };
}

async function openSettings(page: Page) {
  await page.getByRole("button", { name: "Settings" }).click();
  return page.getByRole("dialog", { name: "Settings" });
}

async function refresh(page: Page) {
  await page.getByRole("button", { name: "Refresh now" }).click();
  const report = page.getByRole("dialog").getByRole("status");
  await expect.poll(() => report.innerText()).toMatch(/\.$/);
  return report.innerText();
}

function setHidden(page: Page, hidden: boolean) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

async function suggestAfter(page: Page, text: string) {
  await setEditorText(page, text);
  await editor(page).press("Control+Space");
}

const suggestions = (page: Page) => page.locator(".cm-completionLabel").allInnerTexts();
const fieldIn = (indices: string) => `GET ${indices}/_search\n{ "collapse": { "field": "`;

test("Refresh now fetches the kinds that are on, and says what came of each", async () => {
  const { page, answers, asked } = await openOnCluster({ "/_data_stream": 403 });
  const dialog = await openSettings(page);
  expect(await asked()).toEqual([]);
  expect(await refresh(page)).toBe(
    "Indices and aliases: 2. Data streams: not allowed on this host. Templates: 1.",
  );
  expect(await asked()).toEqual(["dataStreams", "indices", "templates"]);

  await dialog.getByLabel("Data streams").uncheck();
  await dialog.getByLabel("Templates").uncheck();
  answers["/_alias"] = 503;
  expect(await refresh(page)).toBe("Indices and aliases: 2, perhaps not all (no usable response).");
  expect(await asked()).toEqual(["indices"]);

  await page.reload();
  await openSettings(page);
  expect(await dialog.getByLabel("Templates").isChecked()).toBe(false);
});

test("polling rests while the page is hidden or the setting is off", async () => {
  const { page, asked } = await openOnCluster();
  const dialog = await openSettings(page);
  async function askedDuring(change: () => Promise<void>) {
    await refresh(page);
    await asked();
    await change();
    return asked();
  }
  const aMinute = () => page.clock.fastForward(MINUTE);
  expect(await askedDuring(aMinute)).toEqual(["dataStreams", "indices"]);
  await setHidden(page, true);
  expect(await askedDuring(aMinute)).toEqual([]);
  expect(await askedDuring(() => setHidden(page, false))).toEqual(["dataStreams", "indices"]);
  await dialog.getByLabel("Refresh every minute").uncheck();
  expect(await askedDuring(aMinute)).toEqual([]);
});

test("a write refreshes the names, and a search does not", async () => {
  const { page, answers, asked } = await openOnCluster();
  await suggestAfter(page, "GET boo");
  await expect.poll(() => suggestions(page)).toEqual(["bookings", "books", "books-all"]);
  await asked();
  await setEditorText(page, "POST books/_search");
  await send(page);
  await page.clock.fastForward(1000);
  expect(await asked()).toEqual([]);

  answers["/_alias"] = { boots: { aliases: {} } };
  await setEditorText(page, "PUT boots");
  await send(page);
  await page.clock.fastForward(1000);
  expect(await asked()).toEqual(["dataStreams", "indices"]);
  await suggestAfter(page, "GET boo");
  await expect.poll(() => suggestions(page)).toEqual(["bookings", "boots"]);
});

test("a kind that is slow holds up no other, and one that is off is not suggested", async () => {
  const { page } = await openOnCluster({ "/_data_stream": "silence" });
  await suggestAfter(page, "GET ");
  await expect.poll(() => suggestions(page)).toEqual(expect.arrayContaining(["books", "_search"]));

  const dialog = await openSettings(page);
  await dialog.getByLabel("Indices and aliases").uncheck();
  await dialog.press("Escape");
  await suggestAfter(page, "GET ");
  await expect.poll(() => suggestions(page)).toContain("_search");
  expect(await suggestions(page)).not.toContain("books");
});

test("a large mapping is read on another thread, and one that is not JSON harms nothing", async () => {
  const fields = Array.from({ length: 20_000 }, (_, number) => [`é_${number}`, { type: "long" }]);
  const mapping = JSON.stringify({ books: { mappings: { properties: Object.fromEntries(fields) } } });
  const replies = { "/books/_mapping": mapping, "/films/_mapping": `{${mapping}}` };
  const { url } = await startRecordedPage((request, response) => response.end(replies[request.url] ?? "{}"));
  const page = await open(url);
  for (const index of ["films", "books"]) {
    const thread = page.waitForEvent("worker").then((worker) => worker.waitForEvent("close"));
    await suggestAfter(page, `${fieldIn(index)}_19999`);
    await thread;
  }
  await expect.poll(() => suggestions(page)).toEqual(["é_19999"]);
  expect(await page.locator(".cm-completionDetail").innerText()).toBe("long");
});
