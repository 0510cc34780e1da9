import type { Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { decodeLink } from "../../core/sharing/link.ts";
import { newPage } from "./browser.ts";
import { listen } from "./recorder.ts";

/** Opens HTML on an origin of its own. */
export async function openDocs(html: string, headers?: Record<string, string>): Promise<Page> {
  const site = await listen((request, response) => {
    if (request.url !== "/guide/") response.writeHead(404).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers }).end(html);
  });
  onTestFinished(site.close);
  const page = await newPage();
  await page.goto(`http://localhost:${new URL(site.url).port}/guide/`);
  return page;
}

export const openLinks = (page: Page) => page.getByRole("link", { name: "Open in Console" });
export const copyButtons = (page: Page) => page.getByRole("button", { name: "Copy as curl" });
export const clipboard = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

/** What each link on the page would open. */
export async function linkedTexts(page: Page): Promise<string[]> {
  const addresses = await openLinks(page).evaluateAll((links) => links.map((link) => link.href));
  return addresses.map((address) => decodeLink(address.split("load_from=")[1]));
}
