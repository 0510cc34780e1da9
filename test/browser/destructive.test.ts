import { expect, test } from "vitest";
import { editor, open, responsePane, sendAll, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

async function ask(text: string) {
  const recorded = await startRecordedPage();
  const page = await open(recorded.url);
  await setEditorText(page, text);
  await editor(page).press("ControlOrMeta+a");
  await editor(page).press("ControlOrMeta+Enter");
  const dialog = page.getByRole("dialog");
  await dialog.waitFor();
  return { ...recorded, page, dialog };
}

test("one question names the host and the requests before anything is sent", async () => {
  const { page, dialog, paths, recorder } = await ask("GET a\nDELETE a\nDELETE a/_doc/1\nPOST b*/_close");
  expect(await dialog.innerText()).toContain(new URL(recorder.url).host);
  expect(await dialog.locator("code").allInnerTexts()).toEqual(["DELETE /a", "POST /b*/_close"]);

  await page.keyboard.press("Enter");
  await responsePane(page).getByText("4 requests, 4 skipped").waitFor();
  expect(paths()).toEqual([]);

  await page.keyboard.press("ControlOrMeta+Enter");
  await dialog.waitFor();
  await page.keyboard.press("Escape");
  await responsePane(page).getByText("4 requests, 4 skipped").waitFor();
  expect(paths()).toEqual([]);

  await page.keyboard.press("ControlOrMeta+Enter");
  await dialog.getByRole("button", { name: "Send anyway" }).click();
  await expect.poll(paths).toEqual(["/a", "/a", "/a/_doc/1", "/b*/_close"]);
});

test("a setting turns the question off", async () => {
  const { page, dialog, paths } = await ask("DELETE a");
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByRole("checkbox", { name: /delet|destructive/i }).uncheck();
  await page.keyboard.press("Escape");
  await sendAll(page);
  expect(paths()).toEqual(["/a"]);
});
