import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { setEditorText } from "./browser.ts";

export function tabTitles(page: Page): Promise<string[]> {
  return page.getByRole("tab").allTextContents();
}

export async function addTab(page: Page, text: string): Promise<void> {
  await page.getByRole("button", { name: "New tab" }).click();
  await setEditorText(page, text);
}

export async function chooseInTabMenu(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name: "Tabs and files" }).click();
  await page.getByRole("menuitem", { name }).click();
}

/** The file that `act` makes the browser save. */
export async function savedFile(
  page: Page,
  act: () => Promise<void>,
): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}
