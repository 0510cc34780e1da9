import { afterAll, beforeAll, expect, test } from "vitest";
import { editor, editorText, open, responsePane, setEditorText } from "../support/browser.ts";
import { startServer } from "../support/server.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.close());

test("marks the current request and keeps one send button beside it", async () => {
  const page = await open(server.url);
  await setEditorText(page, "GET a\n\n# note\nPOST b\n{}");
  const marked = page.locator(".cm-current-request");
  await expect.poll(() => marked.allInnerTexts()).toEqual(["POST b", "{}"]);
  const button = page.getByRole("button", { name: "Send request" });
  const gap = async () => Math.abs((await button.boundingBox())!.y - (await marked.first().boundingBox())!.y);
  await expect.poll(gap).toBeLessThan(5);

  await editor(page).press("ControlOrMeta+Home");
  await expect.poll(() => marked.allInnerTexts()).toEqual(["GET a"]);
  await expect.poll(gap).toBeLessThan(5);
  expect(await button.count()).toBe(1);
});

test("the send button stays in sight at the end of a long request", async () => {
  const page = await open(server.url);
  await setEditorText(page, `POST a/_bulk\n${"{}\n".repeat(500)}{}`);
  await expect.poll(() => editor(page).innerText()).not.toContain("POST");
  const button = page.getByRole("button", { name: "Send request" });
  const gap = async () =>
    (await button.boundingBox())!.y - (await page.getByRole("tabpanel").boundingBox())!.y;
  await expect.poll(gap).toBe(8);
});

test("underlines an error and applies its fix", async () => {
  const page = await open(server.url);
  await setEditorText(page, 'GET _search\n{"size": 1,}');
  const underline = page.locator(".cm-lintRange-error");
  await expect.poll(() => underline.allInnerTexts()).toEqual([","]);
  await underline.hover();
  await page.locator(".cm-diagnosticAction").click();
  expect(await editorText(page)).toBe('GET _search\n{"size": 1}');
  await expect.poll(() => underline.count()).toBe(0);
});

test("finds an error far down a long text once it comes into sight", async () => {
  const page = await open(server.url);
  await setEditorText(page, `${'GET _search\n{\n  "size": 1\n}\n'.repeat(3000)}GET _search\n{"size": 1,}`);
  await page.reload();
  await editor(page).press("ControlOrMeta+End");
  await expect.poll(() => page.locator(".cm-lintRange-error").allInnerTexts()).toEqual([","]);
});

test("typing closes and indents brackets, and types over the closing ones", async () => {
  const page = await open(server.url);
  await setEditorText(page, "");
  await page.keyboard.type('GET _search\n{\n"a": {"b": ["""c"""]}');
  expect(await editorText(page)).toBe('GET _search\n{\n  "a": {"b": ["""c"""]}\n}');
});

test("folds a body without changing the text", async () => {
  const page = await open(server.url);
  const text = 'GET _search\n{\n  "size": 1\n}';
  await setEditorText(page, text);
  await page.getByTitle("Fold", { exact: true }).last().click();
  await expect.poll(() => editor(page).innerText()).not.toContain("size");
  expect(await editorText(page)).toBe(text);
});

test("each tab has its own text and undo history, and a closed one can be brought back", async () => {
  const page = await open(server.url);
  const tour = await editorText(page);
  await setEditorText(page, "GET first");
  await page.getByRole("button", { name: "New tab" }).click();
  await page.keyboard.type("GET second");

  await page.getByRole("tab", { selected: true }).press("ArrowLeft");
  await expect.poll(() => editorText(page)).toBe("GET first");
  await editor(page).press("ControlOrMeta+z");
  expect(await editorText(page)).toBe(tour);

  await page.getByRole("tab").last().click();
  await page.getByRole("tab", { selected: true }).getByTitle("Close tab").click();
  await expect.poll(() => page.getByRole("tab").allInnerTexts()).toEqual(["Tour"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await page.reload();
  await expect.poll(() => editorText(page)).toBe("GET second");
});

test("takes over what another browser tab types", async () => {
  const page = await open(server.url);
  const other = await page.context().newPage();
  await other.goto(server.url);
  await setEditorText(other, "GET elsewhere");
  await expect.poll(() => editorText(page)).toBe("GET elsewhere");
});

test("the divider moves by pointer and by keyboard, and is remembered", async () => {
  const page = await open(server.url);
  const paneStart = async () => Math.round((await responsePane(page).boundingBox())!.x);
  await page.mouse.move(640, 400);
  await page.mouse.down();
  await page.mouse.move(320, 400);
  await page.mouse.up();
  await expect.poll(paneStart).toBe(321);
  await page.getByRole("separator").press("ArrowRight");
  await expect.poll(paneStart).toBe(347);
  await page.reload();
  await expect.poll(paneStart).toBe(347);
});

test("stacks the panes on a phone, with nothing beyond the edge", async () => {
  const page = await open(server.url, { viewport: { width: 390, height: 760 } });
  expect(await responsePane(page).boundingBox()).toMatchObject({ x: 0, width: 390 });
  for (const name of ["Share", "New tab", "Send request"]) {
    const box = (await page.getByRole("button", { name }).boundingBox())!;
    expect(box.x + box.width).toBeLessThanOrEqual(390);
  }
});
