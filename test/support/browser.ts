import type { Browser, BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import { chromium } from "playwright-core";
import { expect, inject, onTestFinished } from "vitest";
import { borrow } from "./lender.ts";
import { listen } from "./recorder.ts";

/** With these flags the pages of a profile share one renderer, which keeps the scripts that it has compiled. */
const ONE_RENDERER = ["--process-per-site", "--renderer-process-limit=1"];

const VIEWPORT = { width: 1280, height: 800 };
const PERMISSIONS = ["clipboard-read", "clipboard-write"];

interface PageOptions extends BrowserContextOptions {
  /** Opens the page with an empty HTTP cache, in a profile that no later test uses. */
  isFirstVisit?: boolean;
}

// Each of Vitest's processes keeps one browser for all its files. Chromium ends when that process does.
let browser: Promise<Browser> | undefined;
let idleProfile: Awaited<ReturnType<typeof createWarmProfile>> | undefined;
let isWarmProfileInUse = false;

async function createProfile(options?: BrowserContextOptions) {
  browser ??= borrow(inject("lender"), "chromium").then(({ value }) =>
    chromium.launch({ ...JSON.parse(value), args: ONE_RENDERER, handleSIGTERM: false }),
  );
  const context = await (await browser).newContext({ permissions: PERMISSIONS, ...options });
  const uncaught: string[] = [];
  context.on("weberror", (event) => uncaught.push(String(event.error().stack)));
  return { context, uncaught };
}

/** A new profile, which closes with the test. The test fails if one of its pages threw. */
export async function newProfile(options?: BrowserContextOptions): Promise<BrowserContext> {
  const { context, uncaught } = await createProfile(options);
  onTestFinished(async () => {
    await context.close();
    expect(uncaught).toEqual([]);
  });
  return context;
}

/** A profile that tests use in turn. Its caches halve the cost of loading the page. */
async function createWarmProfile() {
  const { context, uncaught } = await createProfile({ viewport: VIEWPORT });
  await context.addInitScript(throwOnPolicyViolation);
  // This blank page keeps the renderer alive between tests.
  const keeper = await context.newPage();
  const site = await listen((_request, response) => response.end());
  await keeper.goto(site.url);
  await site.close();
  const devtools = await context.newCDPSession(keeper);
  forbid(context, [
    "addInitScript",
    "newCDPSession",
    "route",
    "setOffline",
    "grantPermissions",
    "clearPermissions",
  ]);
  forbid(context.clock, ["install", "setFixedTime", "setSystemTime"]);
  const origins = new Set<string>();
  context.on("page", (page) => {
    page.on("framenavigated", (frame) => {
      if (frame.url().startsWith("http")) origins.add(new URL(frame.url()).origin);
    });
  });

  return {
    context,
    uncaught,
    async clearStorage() {
      const clear = (origin) => devtools.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" });
      await Promise.all([context.clearCookies(), ...[...origins].map(clear)]);
      origins.clear();
    },
    closePages: () => Promise.all(context.pages().map((page) => page !== keeper && page.close())),
  };
}

function forbid(owner: object, methods: string[]): void {
  for (const method of methods) {
    Reflect.set(owner, method, () => {
      throw new Error(`${method} would affect later tests. Open the page with { isFirstVisit: true }.`);
    });
  }
}

async function newWarmPage({ viewport, colorScheme, reducedMotion }: PageOptions): Promise<Page> {
  isWarmProfileInUse = true;
  onTestFinished(() => {
    isWarmProfileInUse = false;
  });
  const profile = idleProfile ?? (await createWarmProfile());
  idleProfile = undefined;
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") {
      await profile.context.close();
    } else {
      await profile.closePages();
      idleProfile = profile;
    }
    expect(profile.uncaught.splice(0)).toEqual([]);
  });
  const page = await profile.context.newPage();
  // Storage is cleared as late as possible, because a page saves its state while it closes.
  await profile.clearStorage();
  if (viewport) await page.setViewportSize(viewport);
  if (colorScheme || reducedMotion) await page.emulateMedia({ colorScheme, reducedMotion });
  return page;
}

async function newColdPage({ isFirstVisit, ...options }: PageOptions): Promise<Page> {
  const profile = await newProfile({ viewport: VIEWPORT, ...options });
  await profile.addInitScript(throwOnPolicyViolation);
  return profile.newPage();
}

/**
 * Gives a blank page in a profile with empty storage. Each call gets a different profile. The test fails if a page
 * throws or breaks its Content-Security-Policy.
 *
 * A test that changes `page.context()` beyond its storage, for example by going offline, needs `isFirstVisit`.
 * So does one whose other options must apply to further pages of the profile.
 */
export function newPage(options: PageOptions = {}): Promise<Page> {
  const { viewport, colorScheme, reducedMotion, ...profileOptions } = options;
  const needsOwnProfile = isWarmProfileInUse || Object.keys(profileOptions).length > 0;
  return needsOwnProfile ? newColdPage(options) : newWarmPage(options);
}

/** Opens Searchpad in a `newPage`, and waits for the editor. */
export async function open(url: string, options?: PageOptions): Promise<Page> {
  const page = await newPage(options);
  await page.goto(url);
  await editor(page).waitFor();
  return page;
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

/** Sends the request at the cursor, or the selected ones, and waits for the last response. */
export async function send(page: Page): Promise<void> {
  await editor(page).press("ControlOrMeta+Enter");
  await responsePane(page).and(page.locator('[aria-busy="false"]')).waitFor();
}

/** Sends every request of the active tab and waits for the last response. */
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
