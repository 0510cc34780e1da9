import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { encodeLink } from "../../core/sharing/link.ts";
import released from "../fixtures/links.json" with { type: "json" };
import { editor, editorText, open, setEditorText } from "../support/browser.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

const { value, text } = released[0]!;
const CORS = { "access-control-allow-origin": "*" };
const accented = "GET café/_search # 5 €";
const files = {
  "/allowed/utf-8.console": Buffer.from(`\ufeff${accented}`),
  "/elsewhere.console": Buffer.from("GET elsewhere"),
};

let site: Awaited<ReturnType<typeof startRecorder>>;
let cluster: typeof site;
let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  site = await startRecorder(({ url }, response) => {
    const target = new URL(url, site.url).searchParams.get("to");
    if (target) response.writeHead(302, { ...CORS, location: target }).end();
    else response.writeHead(url in files ? 200 : 404, CORS).end(files[url]);
  });
  cluster = await startRecorder();
  server = await startServer({ env: { ES_HOSTS: cluster.url, LOAD_FROM_ORIGINS: `${site.url}/allowed/` } });
});
afterAll(() => Promise.all([server?.close(), site?.close(), cluster?.close()]));

/** The bare page, cut off from everything but loopback and the routes that a test adds. */
async function openBare() {
  const page = await open(server.url);
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  return page;
}

const follow = (page: Page, source: string) => page.goto(`${server.url}/#/console?load_from=${source}`);

async function expectOpened(page: Page, expected: string, tabs = 2) {
  await expect.poll(() => editorText(page)).toBe(expected);
  await expect.poll(() => page.url()).not.toMatch(/load_from|\/s\/\w{24}/);
  expect(await page.getByRole("tab").count()).toBe(tabs);
}

async function expectRefused(page: Page, message: RegExp) {
  await page.getByRole("alert").filter({ hasText: message }).waitFor();
  expect(await page.getByRole("tab").count()).toBe(1);
}

async function createShare(draft) {
  const init = { method: "POST", headers: { "kbn-xsrf": "true" }, body: JSON.stringify(draft) };
  return (await fetch(`${server.url}/api/shares`, init)).json();
}

describe("a self-contained link", () => {
  test("opens from an address of Kibana's, all of which serve the page", async () => {
    await expectOpened(await open(`${server.url}/s/sales/app/dev_tools#/console?load_from=${value}`), text);
    const read = async (path) =>
      (await fetch(server.url + path, { headers: { accept: "text/html" } })).text();
    for (const path of ["/dev_tools", "/app/dev_tools", "/app/kibana"]) {
      expect(await read(path), path).toBe(await read("/s/sales/app/dev_tools"));
    }
  });

  test("opens on each hash change, beside the user's text, once, and runs nothing", async () => {
    const page = await openBare();
    await setEditorText(page, "GET mine");
    await follow(page, encodeLink("DELETE books"));
    await expectOpened(page, "DELETE books");
    await follow(page, encodeLink("DELETE films"));
    await expectOpened(page, "DELETE films", 3);

    await page.reload();
    await expectOpened(page, "DELETE films", 3);
    await page.getByRole("tab").first().click();
    await expect.poll(() => editorText(page)).toBe("GET mine");
    expect(cluster.requests.filter(({ url }) => url.includes("books"))).toEqual([]);
  });

  test("in the query opens with the editor's own line breaks", async () => {
    const page = await open(`${server.url}/?load_from=${encodeLink("# Find it\r\nGET books")}`);
    await expectOpened(page, "# Find it\nGET books");
  });
});

describe("a link to a file", () => {
  test("opens without cookie or referrer", async () => {
    const page = await openBare();
    await page.context().addCookies([{ name: "session", value: "secret", url: site.url }]);
    await follow(page, `${site.url}/allowed/utf-8.console`);
    await page.getByRole("tab", { name: "utf-8.console", selected: true }).waitFor();
    await expectOpened(page, accented);
    expect(site.requests.at(-1)!.headers).not.toHaveProperty("cookie");
    expect(site.requests.at(-1)!.headers).not.toHaveProperty("referer");
  });

  test("asks GitHub's API for the raw file", async () => {
    const page = await openBare();
    const url = "https://api.github.com/repos/owner/repository/contents/a.console?ref=main";
    await page.route(url, (route) =>
      route.fulfill({ headers: CORS, body: `# ${route.request().headers().accept}` }),
    );
    await follow(page, encodeURIComponent(url));
    await expectOpened(page, "# application/vnd.github.raw");
  });

  test("opens from the page's own origin, which gets no cookie either", async () => {
    const page = await openBare();
    await page.context().addCookies([{ name: "session", value: "secret", url: server.url }]);
    const { id } = await createShare({ text: "GET own" });
    const request = page.waitForRequest(`${server.url}/s/${id}.txt`);
    await follow(page, `/s/${id}.txt`);
    await expectOpened(page, "GET own");
    expect(await (await request).allHeaders()).not.toHaveProperty("cookie");
  });

  test("follows a redirect between allowed places", async () => {
    const page = await openBare();
    await follow(page, `${site.url}/allowed/moved?to=/allowed/utf-8.console`);
    await expectOpened(page, accented);
  });

  test("is not fetched from a place that is not allowed", async () => {
    const page = await openBare();
    await follow(page, `${site.url}/allowed/../unlisted.console`);
    await expectRefused(page, /not an allowed source.*LOAD_FROM_ORIGINS/);
    expect(site.requests.map(({ url }) => url)).not.toContain("/unlisted.console");
  });

  test.each([
    ["SITE/allowed/moved?to=/elsewhere.console", /redirects to .*elsewhere.console, which is not an allowed/],
    ["/missing.console", /is a web page/],
  ])("is refused for %s", async (source, message) => {
    const page = await openBare();
    await follow(page, source.replace("SITE", site.url));
    await expectRefused(page, message);
    expect(page.url()).toBe(`${server.url}/`);
  });

  test("stays in the address bar while the network is down", async () => {
    const page = await openBare();
    const url = "https://www.elastic.co/guide/snippets/1.console";
    await page.route(url, (route) => route.abort());
    await follow(page, url);
    await expectRefused(page, /could not be fetched/);

    await page.route(url, (route) => route.fulfill({ headers: CORS, body: "GET later" }));
    await page.reload();
    await expectOpened(page, "GET later");
  });
});

describe("a short link", () => {
  test("opens under its title, shown as text", async () => {
    const { url } = await createShare({ text: "DELETE shared", title: "<img src=x>" });
    const page = await open(url);
    await expectOpened(page, "DELETE shared");
    await page.getByRole("tab", { name: "<img src=x>", selected: true }).waitFor();
    expect(cluster.requests.filter(({ url }) => url.includes("shared"))).toEqual([]);
  });

  test("that was deleted a moment ago says so at once", async () => {
    const { id, url, deleteToken } = await createShare({ text: "GET gone" });
    await fetch(`${server.url}/api/shares/${id}`, {
      method: "DELETE",
      headers: { "x-delete-token": deleteToken },
    });
    const page = await open(url);
    await expectRefused(page, /has been deleted\. Ask its author for a new link\.$/);
    expect(page.url()).toBe(`${server.url}/`);
  });

  test("that is cut short gets a message", async () => {
    const page = await open(`${server.url}/s/0123456789`);
    await expectRefused(page, /not found.*incomplete/);
    expect(page.url()).toBe(`${server.url}/`);
  });

  test("that is unknown and old gets its message at once, and stays in the address bar", async () => {
    const url = `${server.url}/s/${"0".repeat(24)}`;
    const page = await open(url);
    await expectRefused(page, /not found\. It has expired or been deleted/);
    expect(page.url()).toBe(url);
    expect(await editor(page).isEditable()).toBe(true);
  });
});
