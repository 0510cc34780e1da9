import { readFile } from "node:fs/promises";
import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { open, responsePane, responseText, send, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";

const JSON_TYPE = "application/json";
const HITS =
  '{"took":1.0,"hits":{"hits":[{"_id":"a","_source":{"n":9007199254740993,"script":"x = \\"1\\";\\ny"}},{"_id":"b","_source":{"geo.city":"Oslo"}}]}}';
const LARGE = `[${Array.from({ length: 60_000 }, (_, n) => `{"n":${n},"s":"é😀 item"}`).join()}]`;
const BYTES = Buffer.from([0xbf, 0x61, 0xff, 0xfe, 0x80]);
const BODIES = {
  "/books/_search": [JSON_TYPE, HITS],
  "/large": [JSON_TYPE, LARGE],
  "/lines": ["application/x-ndjson", '{"a":1.0,"b":"x\\ny"}\n{"a":2}\n'],
  "/yaml": ["application/yaml", '---\na:   1.0\nb: "x\\ny"\n'],
  "/text": ["text/plain", '{"a":1}   b\n\n  c\t\n'],
  "/latin": ["text/plain; charset=iso-8859-1", Buffer.from("café", "latin1")],
  "/html": ["text/html", "<img src=x onerror=alert(1)>"],
  "/cbor": ["application/cbor", BYTES],
  "/smile": ["application/smile", BYTES],
  "/tile": ["application/vnd.mapbox-vector-tile", BYTES],
  "/arrow": ["application/vnd.apache.arrow.stream", BYTES],
  "/late": [JSON_TYPE, Buffer.concat([Buffer.from(`["${"a".repeat(200_000)}`), BYTES, Buffer.from('"]')])],
};

const server = useRecordedPage((request, response) => {
  const [type, body] = BODIES[request.url] ?? [JSON_TYPE, "{}"];
  if (request.body.includes("fail")) response.writeHead(400, { "content-type": type }).end('{"error":"no"}');
  else response.writeHead(200, { "content-type": type }).end(body);
});

async function ask(path: string, page?: Page): Promise<Page> {
  const shown = page ?? (await open(server.url));
  await setEditorText(shown, `GET ${path}`);
  await send(shown);
  await responsePane(shown).locator('.text-view[aria-busy="false"], .empty-state button').first().waitFor();
  return shown;
}

const button = (page: Page, name: string) => responsePane(page).getByRole("button", { name, exact: true });
const body = (page: Page) => responsePane(page).getByRole("textbox", { name: "Body" });
const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());
const compact = (text: string) => text.replace(/\n */g, "").replaceAll('": ', '":');

async function downloadBy(trigger: Locator): Promise<[string, Buffer]> {
  const [file] = await Promise.all([trigger.page().waitForEvent("download"), trigger.click()]);
  return [file.suggestedFilename(), await readFile(await file.path())];
}

test("JSON is coloured and folds, and Find opens the fold that hides a match", async () => {
  const page = await ask("books/_search");
  const colourOf = (text: string) =>
    body(page)
      .getByText(text, { exact: true })
      .evaluate((token) => getComputedStyle(token).color);
  expect(new Set(await Promise.all(['"took"', "1.0", '"Oslo"'].map(colourOf))).size).toBe(3);
  await responsePane(page).getByTitle("Fold", { exact: true }).nth(1).click();
  await expect.poll(() => body(page).innerText()).not.toContain("Oslo");

  await body(page).press("ControlOrMeta+f");
  await responsePane(page).getByRole("textbox", { name: "Find" }).fill("oslo");
  await page.getByText("1 of 1").waitFor();
  expect(await body(page).locator(".cm-searchMatch-selected").innerText()).toBe("Oslo");
  await button(page, "Match case").click();
  await page.getByText("No matches").waitFor();
  await button(page, "Regex").click();
  await responsePane(page).getByRole("textbox", { name: "Find" }).fill("(");
  await page.getByText("Not a valid regex").waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(() => body(page).evaluate((element) => element === document.activeElement)).toBe(true);
});

test("triple quotes follow the setting, and every way of copying gives JSON", async () => {
  const page = await ask("books/_search");
  expect(await responseText(page)).toContain('"script": """x = "1";\ny"""');
  await button(page, "Copy response").click();
  await expect.poll(async () => compact(await clipboard(page))).toBe(HITS);

  await page.evaluate(() => navigator.clipboard.writeText(""));
  await body(page).press("ControlOrMeta+a");
  await body(page).press("ControlOrMeta+c");
  await expect.poll(async () => compact(await clipboard(page))).toBe(HITS);

  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByLabel(/triple quotes/i).uncheck();
  await page.keyboard.press("Escape");
  await expect.poll(async () => compact(await responseText(page))).toBe(HITS);
});

test("several selections are all copied, each as JSON", async () => {
  const page = await ask("books/_search");
  await body(page).getByText("9007199254740993").dblclick();
  await body(page)
    .getByText('"Oslo"')
    .dblclick({ modifiers: ["ControlOrMeta"] });
  await page.keyboard.press("ControlOrMeta+c");
  await expect.poll(() => clipboard(page)).toBe("9007199254740993\nOslo");
});

test("JSON folds and unfolds by keyboard, and is copied whole while folded", async () => {
  const page = await ask("books/_search");
  await body(page).press("Control+Alt+[");
  await expect.poll(() => body(page).innerText()).not.toContain("took");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+c");
  await expect.poll(async () => compact(await clipboard(page))).toBe(HITS);
  await page.keyboard.press("Control+Alt+]");
  await body(page).getByText("Oslo").waitFor();
});

test("a filter narrows what is shown and copied, but not the download", async () => {
  const page = await ask("books/_search");
  const filter = page.getByLabel("Filter by path");
  await filter.fill("hits.hits.0._source.n, **.geo.city");
  const narrowed = '{"hits":{"hits":[{"_source":{"n":9007199254740993}},{"_source":{"geo.city":"Oslo"}}]}}';
  await expect.poll(async () => compact(await responseText(page))).toBe(narrowed);
  await button(page, "Copy response").click();
  await expect.poll(async () => compact(await clipboard(page))).toBe(narrowed);
  expect(await downloadBy(button(page, "Download response"))).toEqual([
    "books-search.json",
    Buffer.from(HITS),
  ]);

  await filter.fill("hits.misses");
  await page.getByText("Nothing matches this path").waitFor();
  await filter.press("Escape");
  await body(page).getByText("Oslo").waitFor();
  await button(page, "Raw").click();
  await expect.poll(() => responseText(page)).toBe(HITS);
});

test("a filter lasts for the same request and says so, but never hides an error", async () => {
  const page = await ask("books/_search");
  const shown = async () => compact(await responseText(page));
  await page.getByLabel("Filter by path").fill("took");
  await ask('books/_search\n{"fail":true}', page);
  await expect.poll(shown).toBe('{"error":"no"}');
  await ask('books/_search\n{"size":1}', page);
  await page.getByText("Still filtered by took").waitFor();
  await expect.poll(shown).toBe('{"took":1.0}');
  await ask("other", page);
  await expect.poll(shown).toBe("{}");
  await ask("books/_search", page);
  await button(page, "Show all").click();
  await body(page).getByText("Oslo").waitFor();
});

test("Find in the request editor counts its matches in a live region", async () => {
  const page = await open(server.url);
  await setEditorText(page, `GET old\n${"# filler\n".repeat(10_000)}GET old/OLD`);
  await page.keyboard.press("ControlOrMeta+f");
  const find = page.getByRole("textbox", { name: "Find" });
  const count = () => page.locator(".cm-search").getByRole("status").textContent();
  await find.fill("old");
  await expect.poll(count).toBe("3 matches");
  await find.press("Shift+Enter");
  await expect.poll(count).toBe("3 of 3");
  await page.getByRole("button", { name: "Replace all" }).click();
  await expect.poll(count).toBe("No matches");
  await page.getByLabel("Regex").check();
  await find.fill("^# f");
  await expect.poll(count).toBe("10,000 matches");
  await find.fill("(");
  await expect.poll(count).toBe("Not a valid regex");
});

test("text, YAML and HTML stay as they are", async () => {
  const page = await open(server.url);
  for (const path of ["/text", "/yaml", "/html"]) {
    await ask(path, page);
    await expect.poll(() => responseText(page)).toBe(BODIES[path][1]);
  }
  expect(await responsePane(page).locator('img[src="x"]').count()).toBe(0);
  expect((await downloadBy(button(page, "Download response")))[0]).toBe("html.html.txt");
  await ask("latin", page);
  await expect.poll(() => responseText(page)).toBe("café");
});

test("NDJSON is indented, and copied one document a line", async () => {
  const page = await ask("lines");
  expect(await responseText(page)).toBe('{\n  "a": 1.0,\n  "b": """x\ny"""\n}\n{\n  "a": 2\n}');
  await body(page).press("ControlOrMeta+a");
  await body(page).press("ControlOrMeta+c");
  await expect.poll(() => clipboard(page)).toBe(BODIES["/lines"][1]);
  await page.getByLabel("Filter by path").fill("a");
  await button(page, "Copy response").click();
  await expect.poll(() => clipboard(page)).toBe('{"a":1.0}\n{"a":2}\n');
});

test("a binary body is offered as a download", async () => {
  const page = await open(server.url);
  for (const name of ["cbor.cbor", "smile.smile", "tile.mvt", "arrow.arrows", "late.json"]) {
    const path = `/${name.split(".")[0]}`;
    await ask(path, page);
    const [fileName, bytes] = await downloadBy(button(page, "Download"));
    expect([fileName, bytes.equals(BODIES[path][1])]).toEqual([name, true]);
  }
  await page.getByText("It is not valid UTF-8 text").waitFor();
  await button(page, "Show as text").click();
  await expect.poll(async () => (await responseText(page)).includes("\ufffda\ufffd")).toBe(true);
});

test("a body of many pieces is shown, searched and downloaded whole", async () => {
  const page = await ask("large");
  expect(compact(await responseText(page)) === LARGE).toBe(true);
  await button(page, "Find in response").click();
  await page.keyboard.type("😀 item");
  await page.getByText("1 of 60,000").waitFor();
  await page.keyboard.press("Shift+Enter");
  await page.getByText("60,000 of 60,000").waitFor();
  await body(page).getByText("59999").waitFor();
  const [, bytes] = await downloadBy(button(page, "Download response"));
  expect(bytes.equals(Buffer.from(LARGE))).toBe(true);
});
