import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { createLink, decodeLink } from "../../core/sharing/link.ts";
import { editor, editorText, open, press, setEditorText } from "../support/browser.ts";
import { startServer } from "../support/server.ts";

const TEXT = 'PUT books/_doc/1\n{"isbn": 9007199254740993, "title": "Größe 📚"}\n\nGET books/_search';

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.close());

const address = (page: Page) => page.getByRole("textbox", { name: "Self-contained address" }).inputValue();
const shortLink = (page: Page) => page.getByRole("textbox", { name: "Link" }).inputValue();
const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());
const textIn = (url: string) => decodeLink(url.split("load_from=")[1]!);
const storedText = async (url: string) => (await fetch(`${url}.txt`)).text();

async function openDialog(text: string) {
  const page = await open(server.url);
  await setEditorText(page, text);
  await press(page, "Share");
  return page;
}

function storedValue(page: Page, key: string[]) {
  return page.evaluate(async (key) => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const [{ name }] = await indexedDB.databases();
    const database = await done(indexedDB.open(name));
    const record = await done(database.transaction("records").objectStore("records").get(key));
    database.close();
    return record?.value;
  }, key);
}

test("the self-contained link is copied, and opens in another profile", async () => {
  const page = await openDialog(TEXT);
  await press(page, "Copy address");
  await page.getByText("Copied.").waitFor();
  const url = await clipboard(page);
  expect(url).toBe(await address(page));
  expect(url.startsWith(`${server.url}/#/console?load_from=data:text/plain,`)).toBe(true);

  const reader = await open(url);
  await expect.poll(() => editorText(reader)).toBe(TEXT);
});

test("the short link is copied, and its delete token is kept", async () => {
  const page = await openDialog(TEXT);
  await press(page, "Create short link");
  await press(page, "Copy link");
  const url = await shortLink(page);
  await expect.poll(() => clipboard(page)).toBe(url);
  expect(await storedText(url)).toBe(TEXT);

  const id = url.split("/").at(-1)!;
  await expect.poll(() => storedValue(page, ["shares", id])).toBeDefined();
  const headers = { "x-delete-token": (await storedValue(page, ["shares", id])).deleteToken };
  expect((await fetch(`${server.url}/api/shares/${id}`, { method: "DELETE", headers })).status).toBe(204);
});

test("a selection is shared by default, and each choice keeps its own links", async () => {
  const page = await open(server.url);
  await setEditorText(page, TEXT);
  await editor(page).press("Shift+Home");
  await press(page, "Share");
  await press(page, "Create short link");
  const ofSelection = await shortLink(page);
  expect(await storedText(ofSelection)).toBe("GET books/_search");
  expect(textIn(await address(page))).toBe("GET books/_search");

  await page.getByRole("radio", { name: "Whole tab" }).check();
  await press(page, "Create short link");
  expect(await storedText(await shortLink(page))).toBe(TEXT);
  expect(textIn(await address(page))).toBe(TEXT);

  await page.getByRole("radio", { name: "Selection" }).check();
  await expect.poll(() => shortLink(page)).toBe(ofSelection);
});

test("a failure to store says why, and can be tried again", async () => {
  const page = await openDialog(TEXT);
  await page.route("**/api/shares", (route) => route.abort(), { times: 1 });
  await press(page, "Create short link");
  await page.getByRole("dialog").getByRole("alert").filter({ hasText: "did not answer" }).waitFor();
  await press(page, "Create short link");
  expect(await storedText(await shortLink(page))).toBe(TEXT);
});

test("a text too large for a short link still gets a self-contained one", async () => {
  const text = Array.from({ length: 30_000 }, (_, id) => `GET a-rather-long-index-name/_doc/${id}\n`).join(
    "",
  );
  const page = await open(createLink(server.url, text));
  await page.getByRole("tab").nth(1).waitFor();
  await press(page, "Share");
  await press(page, "Create short link");
  await page.getByRole("dialog").getByRole("alert").filter({ hasText: "at most 1 MiB" }).waitFor();
  await press(page, "Create address");
  expect(textIn(await address(page)) === text).toBe(true);
  await page.getByText("chat and mail tools may cut it off").waitFor();
});

test("an empty tab offers no link", async () => {
  const page = await openDialog("");
  await page.getByText("This tab is empty").waitFor();
  expect(await page.getByRole("button", { name: "Create short link" }).count()).toBe(0);
});
