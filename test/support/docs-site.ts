import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { decodeLink } from "../../core/link.ts";
import { launchBrowser } from "./browser.ts";

/** Keeps one browser for the calling file. The function it returns opens HTML on an origin of its own. */
export function useDocsSite(): (html: string, headers?: Record<string, string>) => Promise<Page> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async (html, headers) => {
    const site = createServer((request, response) => {
      if (request.url !== "/guide/") response.writeHead(404).end();
      else response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers }).end(html);
    }).listen(0, "127.0.0.1");
    await once(site, "listening");
    const profile = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
    const uncaught: string[] = [];
    profile.on("weberror", (event) => uncaught.push(String(event.error().stack)));
    onTestFinished(async () => {
      await profile.close();
      site.close();
      expect(uncaught).toEqual([]);
    });
    const page = await profile.newPage();
    await page.goto(`http://localhost:${(site.address() as AddressInfo).port}/guide/`);
    return page;
  };
}

export const openLinks = (page: Page) => page.getByRole("link", { name: "Open in Console" });
export const copyButtons = (page: Page) => page.getByRole("button", { name: "Copy as curl" });
export const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

/** What each link on the page would open. */
export async function linkedTexts(page: Page): Promise<string[]> {
  const addresses = await openLinks(page).evaluateAll((links) => links.map((link) => link.href));
  return addresses.map((address) => decodeLink(address.split("load_from=")[1]));
}
