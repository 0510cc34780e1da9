import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser, BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const CHROME_NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"];

/** Chromium without its own interface, which runs the tests on half the CPU. The benchmark does not use it. */
const HEADLESS_SHELL_NAMES = ["chromium-headless-shell", "chrome-headless-shell"];

export async function launchBrowser(args: string[] = [], names = CHROME_NAMES): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROME_PATH ?? candidates.find((path) => existsSync(path));
  if (executablePath) return chromium.launch({ executablePath, args });
  if (process.platform !== "linux") return chromium.launch({ channel: "chrome", args });
  // Only the binary: this package's launch arguments would turn web security off.
  const { default: bundled } = await import("@sparticuz/chromium");
  return chromium.launch({ executablePath: await bundled.executablePath(), args });
}

/**
 * Keeps one browser for the calling file. The function it returns makes a fresh profile, which closes with
 * the test. The test fails if one of its pages threw.
 */
export function useProfiles(): (options?: BrowserContextOptions) => Promise<BrowserContext> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser([], [...HEADLESS_SHELL_NAMES, ...CHROME_NAMES]);
  });
  afterAll(() => browser?.close());

  return async (options) => {
    const profile = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const uncaught: string[] = [];
    profile.on("weberror", (event) => uncaught.push(String(event.error().stack)));
    onTestFinished(async () => {
      await profile.close();
      expect(uncaught).toEqual([]);
    });
    return profile;
  };
}

/**
 * The function it returns opens a URL in a fresh profile and waits for the editor. The test also fails if
 * the page breaks its Content-Security-Policy.
 */
export function useBrowser(): (url: string, options?: BrowserContextOptions) => Promise<Page> {
  const newProfile = useProfiles();
  return async (url, options) => {
    const profile = await newProfile({ viewport: { width: 1280, height: 800 }, ...options });
    await profile.addInitScript(throwOnPolicyViolation);
    const page = await profile.newPage();
    await page.goto(url);
    await editor(page).waitFor();
    return page;
  };
}

/** A test that causes a violation on purpose stops the event first, in the capture phase on `window`. */
function throwOnPolicyViolation(): void {
  document.addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, sourceFile }) => {
    throw new Error(`Content-Security-Policy: ${effectiveDirective} blocked ${blockedURI} in ${sourceFile}`);
  });
}

export function editor(page: Page): Locator {
  return page.getByRole("textbox", { name: "Requests" });
}

export function responsePane(page: Page): Locator {
  return page.getByRole("region", { name: "Response" });
}

export function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Replaces the active tab's text, as a paste would. The cursor ends up after it. */
export async function setEditorText(page: Page, text: string): Promise<void> {
  await editor(page).press("ControlOrMeta+a");
  if (text === "") await page.keyboard.press("Delete");
  else await paste(page, text);
}

/** Playwright's own `insertText` has Chromium edit the DOM line by line, which takes minutes for a long text. */
export function paste(page: Page, text: string): Promise<void> {
  return editor(page).evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

export function editorText(page: Page): Promise<string> {
  return documentIn(editor(page));
}

/** The response body on show, or "" when there is none. */
export function responseText(page: Page): Promise<string> {
  return documentIn(responsePane(page).locator(".cm-content"));
}

/** Sends the request at the cursor, or the selected ones, and waits for the last answer. */
export async function send(page: Page): Promise<void> {
  await editor(page).press("ControlOrMeta+Enter");
  await responsePane(page).and(page.locator('[aria-busy="false"]')).waitFor();
}

/** Sends every request of the active tab and waits for the last answer. */
export async function sendAll(page: Page): Promise<void> {
  await editor(page).press("ControlOrMeta+a");
  await send(page);
}

/** CodeMirror draws only the lines in sight, so the whole text has to come from its state. */
function documentIn(content: Locator): Promise<string> {
  return content.evaluateAll((elements) =>
    elements.map((element) => Reflect.get(element, "cmTile").root.view.state.doc.toString()).join("\n"),
  );
}
