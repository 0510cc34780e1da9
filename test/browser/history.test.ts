import { expect, test } from "vitest";
import { controlsOutOfReach, findViolationsInBothThemes } from "../support/accessibility.ts";
import { editor, editorText, open, send, sendAll, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

async function openHistory(page) {
  await page.getByRole("button", { name: "History", exact: true }).click();
  const panel = page.getByRole("dialog", { name: "History" });
  await panel.waitFor();
  return {
    panel,
    titles: () => panel.getByRole("option").locator("code").allTextContents(),
    preview: () => panel.getByRole("textbox", { name: "Preview" }).locator(".cm-line").allTextContents(),
    button: (name) => panel.getByRole("button", { name, exact: true }),
  };
}

test("lists requests as typed, with their facts, and searches them", async () => {
  const { url, recorder } = await startRecordedPage((request, response) => {
    response.writeHead(request.url === "/gone" ? 404 : 200).end("{}");
  });
  const page = await open(url);
  await setEditorText(
    page,
    'POST ${index}\nAuthorization: Basic s3cret\n{ "n": 1.0 /* (Needle */ }\nGET gone',
  );
  await sendAll(page);
  await setEditorText(page, "");
  await page.reload();
  const { panel, titles, preview } = await openHistory(page);
  expect(await titles()).toEqual(["GET gone", "POST ${index}"]);
  const facts = await panel.getByRole("option").first().textContent();
  expect(facts).toMatch(/404 [\d.]+ m?s \d+:\d\d/);
  expect(facts).toContain(new URL(recorder.url).host);

  await page.keyboard.type("(needle 200");
  await expect.poll(titles).toEqual(["POST ${index}"]);
  expect(await preview()).toEqual([
    "POST ${index}",
    "/* Authorization: not stored */",
    '{ "n": 1.0 /* (Needle */ }',
  ]);
  await page.keyboard.type(" nowhere");
  await panel.getByText("No request matches").waitFor();
});

test("the keyboard chooses, inserts between requests, and runs only what it inserted", async () => {
  const { url, paths } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET a\nGET b\nGET c");
  await sendAll(page);
  await setEditorText(page, "POST x\n{\n}\nGET y");
  for (const key of ["ControlOrMeta+Home", "ArrowDown"]) await editor(page).press(key);

  await openHistory(page);
  for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect.poll(() => editorText(page)).toBe("POST x\n{\n}\n\nGET b\n\nGET y");
  await page.keyboard.press("ControlOrMeta+z");
  expect(await editorText(page)).toBe("POST x\n{\n}\nGET y");

  await editor(page).press("ControlOrMeta+a");
  await openHistory(page);
  for (const key of ["Tab", "End", "ControlOrMeta+Enter"]) await page.keyboard.press(key);
  await expect.poll(paths).toEqual(["/a", "/b", "/c", "/a"]);
  expect(await editorText(page)).toBe("POST x\n{\n}\nGET y\n\nGET a\n");
});

test("a request that would merge with the text at the cursor gets a new tab, and is not run", async () => {
  const { url, paths } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "POST a");
  await send(page);
  await setEditorText(page, '\n{"stray": 1}');
  await editor(page).press("ControlOrMeta+Home");
  await (await openHistory(page)).button("Insert and run").click();
  await page.getByText("in a new tab, not yet sent").waitFor();
  expect(await editorText(page)).toBe("POST a");
  expect(paths()).toEqual(["/a"]);
});

test("a request too large to keep is listed, and cannot be inserted or run", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, `POST _bulk\n${`{"s":"${"x".repeat(1000)}"}\n`.repeat(1000)}`);
  await send(page);
  const { panel, titles, button } = await openHistory(page);
  expect(await titles()).toEqual(["POST _bulk"]);
  await page.keyboard.press("ControlOrMeta+Enter");
  await panel.getByText("Too large to keep").waitFor();
  expect([await button("Insert").isDisabled(), await button("Insert and run").isDisabled()]).toEqual([
    true,
    true,
  ]);
});

test("two browser tabs share the list, the switch and clearing", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET a\nGET b");
  const other = await page.context().newPage();
  await other.goto(url);
  await expect.poll(() => editorText(other)).toBe("GET a\nGET b");
  await Promise.all([sendAll(page), sendAll(other)]);
  const here = await openHistory(page);
  const there = await openHistory(other);
  for (const { titles } of [here, there]) {
    await expect.poll(async () => (await titles()).sort()).toEqual(["GET a", "GET a", "GET b", "GET b"]);
  }

  await here.panel.getByLabel("Record history").uncheck();
  await here.button("Clear").click();
  await here.button("Clear all 4").click();
  await there.panel.getByText("Recording is off").waitFor();
  await there.button("Close").click();
  await sendAll(other);
  await other.reload();
  expect(await (await openHistory(other)).titles()).toEqual([]);
});

test("a long list and a long preview pass axe at 390 px, in both themes", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url, { viewport: { width: 390, height: 700 } });
  await setEditorText(page, `${"GET a\n".repeat(8)}POST ${"b".repeat(200)}\n${"{}\n".repeat(30)}`);
  await sendAll(page);
  const { titles, button } = await openHistory(page);
  expect(await titles()).toHaveLength(9);
  await button("Clear").click();
  expect([...(await findViolationsInBothThemes(page)), ...(await controlsOutOfReach(page))]).toEqual([]);
});
