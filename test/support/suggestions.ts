import type { Page } from "playwright-core";
import { expect } from "vitest";
import { editor, setEditorText } from "./browser.ts";

/** CodeMirror takes no key as a choice for 75 ms after the list opens. */
const GUARD_MS = 100;

export function suggestions(page: Page): Promise<string[]> {
  return page.locator(".cm-completionLabel").allTextContents();
}

/** Waits until the list has this label, and takes keys. */
export async function offered(page: Page, label: string): Promise<void> {
  await expect.poll(() => suggestions(page)).toContain(label);
  await page.waitForTimeout(GUARD_MS);
}

/** Sets the text, with the cursor at its `|`. */
export async function setMarkedText(page: Page, marked: string): Promise<void> {
  await setEditorText(page, marked.replace("|", ""));
  for (const _ of marked.split("|")[1] ?? "") await page.keyboard.press("ArrowLeft");
}

export function selectedText(page: Page): Promise<string> {
  return editor(page).evaluate(() => String(getSelection()));
}

/** Answers the page's `GET /` as a cluster of this version, and anything else with an empty object. */
export function answerAs(version: { number: string; distribution?: string }) {
  return (request, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(request.url === "/" ? { version } : {}));
  };
}
