import { expect, test } from "vitest";
import { editor, editorText, open, send, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const ABOVE = 'POST b/_bulk\n{"index":{}}\n{"a":1}\n';
const BULK = 'POST a/_bulk\n{"delete":{"_id":"1"}}\n{"delete":{"_id":"2"}}';

async function openFolded() {
  const recorded = await startRecordedPage();
  const page = await open(recorded.url);
  await setEditorText(page, ABOVE + BULK);
  await page.keyboard.press("Control+Alt+[");
  return { ...recorded, page };
}

test("the deletes of a folded request that is commented out are not sent with the request above", async () => {
  const { page, sent } = await openFolded();
  await page.keyboard.press("ControlOrMeta+;");
  await page.keyboard.press("ControlOrMeta+Home");
  await send(page);
  expect(sent().map(({ body }) => String(body))).toEqual(['{"index":{}}\n{"a":1}\n']);
});

test("a folded request is cut whole, and pasted as lines", async () => {
  const { page } = await openFolded();
  await page.keyboard.press("ControlOrMeta+x");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ControlOrMeta+v");
  await page.keyboard.press("Control+Alt+]");
  expect((await editorText(page)).trim()).toBe(`${BULK}\n${ABOVE}`.trim());
});

/** The left edges of the rows that a line's text is wrapped into. */
function readRowStarts(line) {
  return line.evaluate((element) => {
    const range = document.createRange();
    range.selectNodeContents(element);
    range.setStartBefore(element.querySelector("span"));
    const starts = new Map();
    for (const { top, left } of range.getClientRects())
      starts.set(top, Math.min(left, starts.get(top) ?? left));
    return [...starts.values()];
  });
}

test("a wrapped line keeps its indentation in both panes", async () => {
  const text = JSON.stringify({ a: { b: "word ".repeat(60) } }, null, 2);
  const { url } = await startRecordedPage((_request, response) => {
    response.writeHead(200, { "content-type": "application/json" }).end(text);
  });
  const page = await open(url);
  await setEditorText(page, `POST a/_doc\n${text}`);
  await send(page);
  for (const pane of [editor(page), page.getByRole("textbox", { name: "Body" })]) {
    const [first, ...others] = await readRowStarts(pane.locator(".cm-line", { hasText: "word" }));
    expect(others.length).toBeGreaterThan(1);
    for (const start of others) expect(start).toBeCloseTo(first, 0);
  }
});
