import { expect, test } from "vitest";
import { complete } from "../../dist/cli/library.js";
import { findViolations } from "../support/accessibility.ts";
import { editorText, open, responseText, send, setEditorText } from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { serverForTest } from "../support/proxy.ts";
import { startRecordedPage } from "../support/recorded-page.ts";
import { offered, selectedText, setMarkedText, suggestions } from "../support/suggestions.ts";

const DEFINITIONS = "**/api/console/api_server";

async function openEmpty(options?) {
  const recorded = await startRecordedPage();
  const page = await open(recorded.url, options);
  await setEditorText(page, "");
  return { ...recorded, page };
}

async function accept(page, typed, label, key = "Enter") {
  await page.keyboard.type(typed);
  await offered(page, label);
  await page.keyboard.press(key);
}

const bodyOf = async (page) => JSON.parse((await editorText(page)).replace(/.*\n/, ""));

test("matches by substring, in the core's order, and marks the match", async () => {
  const { page } = await openEmpty();
  const text = "GET _cluster/health?ca";
  await page.keyboard.type(text);
  const labels = (await complete(text, text.length)).options.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(["local", "expand_wildcards"]));
  await expect.poll(() => suggestions(page)).toEqual(labels);
  expect(await page.locator(".cm-completionMatchedText").allTextContents()).toEqual(labels.map(() => "ca"));
});

test("a request is written choice by choice, and the list opens where the next is due", async () => {
  const { page } = await openEmpty();
  await accept(page, "GE", "GET");
  await offered(page, "_search");
  await accept(page, "_sear", "_search", "Tab");
  await accept(page, "?expand_w", "expand_wildcards");
  await offered(page, "open");
  await accept(page, "hid", "hidden");
  await page.keyboard.press("Enter");
  await accept(page, '{"quer', "query");
  await offered(page, "bool");
  await accept(page, "match", "match");
  expect(await selectedText(page)).toBe("FIELD");
  await page.keyboard.type("title");
  await page.keyboard.press("Tab");
  await page.keyboard.type("fog");
  await page.keyboard.press("Escape");
  expect(await editorText(page)).toMatch(/^GET _search\?expand_wildcards=hidden\n/);
  expect(await bodyOf(page)).toEqual({ query: { match: { title: "fog" } } });
});

test("a template and the comma before it are one undo", async () => {
  const { page } = await openEmpty();
  await setMarkedText(page, 'GET _search\n{\n  "size": 1\n  |\n}');
  await page.keyboard.type('"quer');
  const typed = await editorText(page);
  await accept(page, "", "query");
  expect(await bodyOf(page)).toEqual({ size: 1, query: {} });
  await page.keyboard.press("ControlOrMeta+z");
  expect(await editorText(page)).toBe(typed);
});

test("Tab and Shift+Tab move between blanks without inserting anything", async () => {
  const { page } = await openEmpty();
  await setMarkedText(page, 'GET _search\n{"query": {|}}');
  await accept(page, '"match', "match");
  const inserted = await editorText(page);
  await page.keyboard.press("Tab");
  expect(await selectedText(page)).toBe("TEXT");
  await page.keyboard.press("Shift+Tab");
  expect(await selectedText(page)).toBe("FIELD");
  expect(await editorText(page)).toBe(inserted);
});

test("in the middle of a path Enter inserts", async () => {
  const { page } = await openEmpty();
  await setMarkedText(page, "GET _nodes/|?pretty");
  await accept(page, "sta", "stats");
  expect(await editorText(page)).toBe("GET _nodes/stats?pretty");
});

test("after a whole request line, a brace or a comma Enter starts a new line, and Ctrl+Space lists the keys", async () => {
  const { page } = await openEmpty();
  await accept(page, "GET _search", "_search");
  expect(await editorText(page)).toBe("GET _search\n");
  for (const typed of ["{", '"size": 1,']) {
    await page.keyboard.type(typed);
    await page.waitForTimeout(300);
    expect(await suggestions(page)).toEqual([]);
    await page.keyboard.press("Enter");
  }
  expect(await editorText(page)).toBe('GET _search\n{\n  "size": 1,\n  \n}');
  await page.keyboard.press("Control+Space");
  await offered(page, "query");
  const labels = await suggestions(page);
  expect(labels).not.toContain("size");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  expect(Object.keys(await bodyOf(page))).toEqual(["size", labels[1]]);
});

test("Ctrl+Enter sends what is typed while the list is open", async () => {
  const { page, paths } = await openEmpty();
  await page.keyboard.type("GET _cat/ind");
  await expect.poll(() => suggestions(page)).not.toEqual([]);
  await send(page);
  expect(paths()).toContain("/_cat/ind");
  expect(await editorText(page)).toBe("GET _cat/ind");
  expect(await suggestions(page)).toEqual([]);
});

test.each([
  ["light", 1280],
  ["dark", 390],
])("rows are described, deprecated ones struck through: %s at %d px", async (colorScheme, width) => {
  const { page } = await openEmpty({ colorScheme, viewport: { width, height: 800 } });
  await page.keyboard.type("GET _search?ignore_");
  await offered(page, "ignore_throttled");
  expect(await page.getByRole("option").first().innerText()).toMatch(/^ignore_unavailable.*missing/is);
  await page.keyboard.press("ArrowUp");
  const label = page.getByRole("option", { selected: true }).locator(".cm-completionLabel");
  expect(await label.evaluate((element) => getComputedStyle(element).textDecorationLine)).toBe(
    "line-through",
  );
  expect(await page.locator(".cm-completionInfo").innerText()).toMatch(
    /^Deprecated since.*If true,.*frozen/s,
  );
  const box = await page.locator(".cm-tooltip-autocomplete").boundingBox();
  expect(box.x).toBeGreaterThanOrEqual(0);
  expect(box.x + box.width).toBeLessThanOrEqual(width);
  expect(await findViolations(page)).toEqual([]);
});

test("typing does not wait for the definitions, and the list catches up", async () => {
  const { page } = await openEmpty();
  const released = Promise.withResolvers();
  await page.route(DEFINITIONS, (route) => released.promise.then(() => route.continue()));
  await page.reload();
  await setEditorText(page, "");
  await page.keyboard.type("GET _sear");
  expect(await editorText(page)).toBe("GET _sear");
  expect(await suggestions(page)).toEqual([]);
  released.resolve();
  await offered(page, "_search");
});

test("a list whose code arrives after sending stays closed", async () => {
  const { page } = await openEmpty();
  const released = Promise.withResolvers();
  await page.route("**/assets/completion-*.js", (route) => released.promise.then(() => route.continue()));
  await page.reload();
  await setEditorText(page, "");
  await page.keyboard.type("GET _search");
  await send(page);
  released.resolve();
  await page.locator(".cm-content[aria-autocomplete]").waitFor();
  // The hover needs the same definitions, so by then the list would be open.
  await page.locator(".cm-line").getByText("_search").first().hover();
  await page.locator(".cm-tooltip").first().waitFor();
  expect(await suggestions(page)).toEqual([]);
});

test("without the definitions or their code the editor works, and Ctrl+Space tries again", async () => {
  const { page, paths } = await openEmpty();
  await page.route(DEFINITIONS, (route) => route.abort());
  await page.route("**/assets/guidance-*.js", (route) => route.abort());
  await page.reload();
  await setEditorText(page, "");
  await page.keyboard.type("GET _sear");
  await send(page);
  expect(paths()).toContain("/_sear");
  expect(await page.getByText("could not be loaded").count()).toBe(0);
  await page.keyboard.press("Control+Space");
  await page.getByText("The API definitions could not be loaded").waitFor();
  await page.unroute(DEFINITIONS);
  await page.keyboard.press("Control+Space");
  await offered(page, "_search");
});

describeCluster("live names in the editor", (cluster) => {
  async function openOnIndex(name) {
    const properties = { title: { type: "text", fields: { raw: { type: "keyword" } } } };
    const headers = { "content-type": "application/json" };
    const body = JSON.stringify({ mappings: { properties } });
    expect((await fetch(`${cluster.url}/${name}`, { method: "PUT", headers, body })).ok).toBe(true);
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const page = await open(server.url);
    await setEditorText(page, "");
    return page;
  }

  test("an index and its fields are suggested, and the blanks outlast a choice", async () => {
    const page = await openOnIndex("suggested-books");
    await accept(page, "GET suggested-b", "suggested-books");
    await accept(page, "/_search", "_search");
    await accept(page, '{"quer', "query");
    await accept(page, '"match', "match");
    await offered(page, "title.raw");
    expect(await page.getByRole("option", { name: "title.raw" }).innerText()).toContain("keyword");
    await accept(page, "raw", "title.raw", "Tab");
    expect(await selectedText(page)).toBe("TEXT");
    await page.keyboard.type("fog");
    expect(await bodyOf(page)).toEqual({ query: { match: { "title.raw": "fog" } } });
    await send(page);
    await expect.poll(() => responseText(page)).toContain('"hits"');
  });

  test("Enter never turns the index of a write into another", async () => {
    const page = await openOnIndex("suggested-films");
    await accept(page, "DELETE suggested-film", "suggested-films");
    expect(await editorText(page)).toBe("DELETE suggested-film\n");
  });

  test("slow names hold nothing up, and join the open list", async () => {
    const page = await openOnIndex("suggested-late_search");
    const released = Promise.withResolvers();
    await page.route("**/autocomplete_entities?*", (route) => released.promise.then(() => route.continue()));
    await page.keyboard.type("GET _sear");
    await offered(page, "_search");
    expect(await suggestions(page)).not.toContain("suggested-late_search");
    released.resolve();
    await offered(page, "suggested-late_search");
  });
});

test("the wheel reaches both ends of a long list", async () => {
  const { page } = await openEmpty();
  const text = 'GET _search\n{"query":{"';
  const labels = (await complete(text, text.length)).options.map(({ label }) => label);
  await setMarkedText(page, `${text}|"}}`);
  await page.keyboard.press("Control+Space");
  await offered(page, labels[0]);
  expect(await suggestions(page)).not.toContain(labels.at(-1));
  await page.getByRole("option").nth(2).hover();
  const afterWheel = (distance) => page.mouse.wheel(0, distance).then(() => suggestions(page));
  await expect.poll(() => afterWheel(400)).toContain(labels.at(-1));
  await expect.poll(() => afterWheel(-400)).toContain(labels[0]);
});
