import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { editor, editorText, open, responsePane, responseText, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";

const MOST_STOPS = 60;

const server = useRecordedPage(({ url }, response) => {
  const status = url === "/locked" ? 401 : 200;
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify({ url }));
});

const hasFocus = (target: Locator) => target.evaluate((element) => element === document.activeElement);
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

/** Presses Tab until the target has the focus. Every stop on the way must show that it has it. */
async function tabTo(target: Locator, key = "Tab") {
  const page = target.page();
  for (let stop = 0; stop < MOST_STOPS; stop++) {
    if (await hasFocus(target)) return;
    if (await hasFocus(editor(page))) await page.keyboard.press("Escape");
    await page.keyboard.press(key);
    const unmarked = await page.evaluate(() => {
      const element = document.activeElement;
      if (!element || element.matches("body, .cm-content")) return undefined;
      return getComputedStyle(element).outlineStyle === "none" ? element.outerHTML : undefined;
    });
    expect(unmarked).toBeUndefined();
  }
  throw new Error(`${key} never reaches ${target}`);
}

test("Tab indents, and leaves the editor after Escape, even with a selection or a long pause", async () => {
  const page = await open(server.url, { isFirstVisit: true });
  await setEditorText(page, "GET a");
  await page.keyboard.press("Tab");
  expect(await editorText(page)).toBe("  GET a");

  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Escape");
  await page.clock.setFixedTime(Date.now() + 60_000);
  await page.keyboard.press("Tab");
  expect(await hasFocus(button(page, "Send request"))).toBe(true);

  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Shift+Tab");
  expect(await editorText(page)).toBe("GET a");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Shift+Tab");
  expect(await hasFocus(button(page, "Help"))).toBe(true);
});

test("a request is written, sent and read without a pointer", async () => {
  const page = await open(server.url);
  await tabTo(button(page, "New tab"), "Shift+Tab");
  await page.keyboard.press("Enter");
  await expect.poll(() => editorText(page)).toBe("");
  await page.keyboard.type("GET by-keys");
  await tabTo(button(page, "Send request"));
  await page.keyboard.press("Enter");
  await expect.poll(() => responseText(page)).toContain("/by-keys");

  const body = responsePane(page).locator(".cm-content");
  await tabTo(body);
  await page.keyboard.press("F6");
  expect(await hasFocus(editor(page))).toBe(true);
  await page.keyboard.press("F6");
  expect(await hasFocus(body)).toBe(true);
  await tabTo(editor(page));
});

test("F6 goes to the form that asks for credentials, and not past it to the response", async () => {
  const page = await open(server.url);
  await setEditorText(page, "GET locked");
  await editor(page).press("ControlOrMeta+Enter");
  await expect.poll(() => responseText(page)).toContain("/locked");
  const username = page.getByLabel("Username");
  await username.waitFor();
  await editor(page).press("F6");
  expect(await hasFocus(username)).toBe(true);
  await page.keyboard.press("F6");
  expect(await hasFocus(editor(page))).toBe(true);
});

test("each panel opens from its button, lets Tab through its controls, and gives the focus back", async () => {
  const page = await open(server.url);
  for (const name of ["Help", "Settings", "Variables", "History", "Share"]) {
    await tabTo(button(page, name), "Shift+Tab");
    await page.keyboard.press("Enter");
    const dialog = page.getByRole("dialog");
    await dialog.waitFor();
    expect(await dialog.evaluate((element) => element.contains(document.activeElement))).toBe(true);
    await tabTo(button(page, "Close"));
    await page.keyboard.press("Escape");
    await dialog.waitFor({ state: "detached" });
    expect(await hasFocus(button(page, name))).toBe(true);
  }
});

test("the menu is walked with arrows and letters, and its command acts on the editor", async () => {
  const page = await open(server.url);
  await setEditorText(page, 'GET a\n{"b":1}');
  const items = page.getByRole("menuitem");
  await tabTo(button(page, "Commands"), "Shift+Tab");
  await page.keyboard.press("Enter");
  await expect.poll(() => hasFocus(items.first())).toBe(true);
  await page.keyboard.press("ArrowUp");
  expect(await hasFocus(items.last())).toBe(true);
  await page.keyboard.press("ArrowDown");
  expect(await hasFocus(items.first())).toBe(true);
  await page.keyboard.press("Escape");
  await expect.poll(() => items.count()).toBe(0);
  expect(await hasFocus(button(page, "Commands"))).toBe(true);

  await page.keyboard.press("Space");
  await items.first().waitFor();
  await page.keyboard.press("a");
  expect(await hasFocus(page.getByRole("menuitem", { name: "Auto-indent" }))).toBe(true);
  await page.keyboard.press("Enter");
  await expect.poll(() => editorText(page)).toBe('GET a\n{\n  "b": 1\n}');
  expect(await hasFocus(editor(page))).toBe(true);
});
