import { expect, test } from "vitest";
import {
  editor,
  open,
  paste,
  responsePane,
  responseText,
  sendAll,
  setEditorText,
} from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const badges = (page) => responsePane(page).locator(".status-badge").allInnerTexts();
const links = (page) => responsePane(page).getByRole("listitem").locator(".line-link").allInnerTexts();

/** Answers /missing with 404, never answers /hang, and gives anything else a long number. */
function answer({ url }, response) {
  if (url === "/hang") return;
  response.writeHead(url === "/missing" ? 404 : 200, { "content-type": "application/json" });
  response.end('{"n":9007199254740993}');
}

async function start(text: string) {
  const recorded = await startRecordedPage(answer);
  const page = await open(recorded.url);
  await setEditorText(page, text);
  return { ...recorded, page };
}

async function startSending(page) {
  await editor(page).press("ControlOrMeta+a");
  await editor(page).press("ControlOrMeta+Enter");
}

test("a failure stops the rest only when the setting says so", async () => {
  const { page, paths } = await start("GET a\nHEAD missing\nGET missing\nGET b");
  await sendAll(page);
  expect(await badges(page)).toEqual(["200 OK", "404 Not Found", "404 Not Found", "200 OK"]);
  await responsePane(page).getByText("4 requests, 1 failed").waitFor();
  await page.getByRole("button", { name: "Next failure" }).click();
  expect(await responsePane(page).locator('[aria-current="true"]').innerText()).toContain("GET missing");

  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("checkbox", { name: /stop/i }).check();
  await page.keyboard.press("Escape");
  await sendAll(page);
  expect(await badges(page)).toEqual(["200 OK", "404 Not Found", "404 Not Found", "Skipped"]);
  expect(paths().slice(4)).toEqual(["/a", "/missing", "/missing"]);
});

test("results appear as they arrive, and Cancel stops the one in flight and those queued", async () => {
  const { page, paths } = await start("GET a\nPUT hang\nGET b");
  await startSending(page);
  await expect.poll(() => responseText(page)).toContain("9007199254740993");
  await expect.poll(paths).toEqual(["/a", "/hang"]);
  expect(await badges(page)).toEqual(["200 OK", "Sending", "Queued"]);

  await responsePane(page).getByRole("button", { name: "Cancel", exact: true }).click();
  await responsePane(page).getByText("the write may have happened").waitFor();
  expect(await badges(page)).toEqual(["200 OK", "Cancelled", "Skipped"]);
  expect(await responsePane(page).getAttribute("aria-busy")).toBe("false");
  expect(paths()).toEqual(["/a", "/hang"]);
});

test("the keyboard cancels a read, which is not said to write", async () => {
  const { page, paths } = await start("GET hang");
  await startSending(page);
  await expect.poll(paths).toEqual(["/hang"]);
  await page.keyboard.press("ControlOrMeta+.");
  await responsePane(page).getByText("It only reads").waitFor();
});

test("a result's link follows its request through edits, deletion and undo", async () => {
  const { page } = await start("GET a\nGET b\nGET c");
  await sendAll(page);
  expect(await links(page)).toEqual(["Line 1", "Line 2", "Line 3"]);
  await editor(page).press("ControlOrMeta+Home");
  await paste(page, "# one\n# two\n");
  await expect.poll(() => links(page)).toEqual(["Line 3", "Line 4", "Line 5"]);

  await responsePane(page).getByRole("button", { name: "Line 4" }).click();
  await expect.poll(() => page.locator(".cm-current-request").allInnerTexts()).toEqual(["GET b"]);
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("Delete");
  await expect.poll(() => links(page)).toEqual(["Line 3", "Line 4"]);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => links(page)).toEqual(["Line 3", "Line 4", "Line 5"]);

  await page.getByRole("button", { name: "New tab" }).click();
  await page.getByRole("tab", { name: "Tour" }).click();
  await expect.poll(() => links(page)).toEqual(["Line 3", "Line 4", "Line 5"]);
  await setEditorText(page, "GET other");
  await expect.poll(() => links(page)).toEqual([]);
});

test("a list of 5,000 draws few rows, and the keyboard reaches its end", async () => {
  const rest = Array.from({ length: 4999 }, (_, index) => `GET n${index + 2}`);
  const { page, paths } = await start(["GET hang", ...rest].join("\n"));
  await startSending(page);
  await expect.poll(paths).toEqual(["/hang"]);
  const rows = responsePane(page).getByRole("listitem");
  await rows.first().getByRole("button", { name: "GET hang" }).press("End");
  await expect.poll(() => page.locator(":focus").innerText()).toContain("GET n5000");
  await page.keyboard.press("ArrowUp");
  await expect.poll(() => page.locator(":focus").innerText()).toContain("GET n4999");
  expect(await rows.count()).toBeLessThan(60);
  await responsePane(page).getByRole("button", { name: "Cancel", exact: true }).click();
  await responsePane(page).getByText("5,000 requests, 1 cancelled, 4,999 skipped").waitFor();
});
