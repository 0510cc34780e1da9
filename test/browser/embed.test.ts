import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { convert } from "@asciidoctor/core";
import { createServer } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findViolations } from "../support/accessibility.ts";
import { editorText, responseText, sendAll } from "../support/browser.ts";
import { describeCluster } from "../support/cluster.ts";
import { clipboard, copyButtons, linkedTexts, openDocs, openLinks } from "../support/docs-site.ts";
import { serverForTest } from "../support/proxy.ts";
import { startServer } from "../support/server.ts";

const server = await startServer({
  deployed: true,
  env: { ACCESS_TOKEN: "a-token-that-no-reader-has-0123" },
});
afterAll(server.close);

const CONVERTER = "**/assets/embed-curl.js*";
const CURL = "curl -X GET 'http://localhost:9200/tides'\n";
const tag = (attributes = "", base = server.url) => `<script ${attributes} src="${base}/embed.js"></script>`;
const block = (text = "GET tides") => `<pre><code class="language-console">${text}</code></pre>`;
const html = (body = block(), head = tag()) =>
  `<!doctype html><html lang="en"><head><title>Guide</title>${head}</head><body>${body}</body></html>`;
const status = (page) => page.getByRole("status").innerText();

async function copy(page, index = 0) {
  await copyButtons(page).nth(index).click();
  await page.getByText("Copied.", { exact: true }).waitFor();
  return clipboard(page);
}

test("the script is under 5 kB gzipped and needs no sign-in", async () => {
  const response = await fetch(`${server.url}/embed.js`);
  expect(response.headers.get("content-type")).toContain("javascript");
  expect(gzipSync(await response.text()).length).toBeLessThan(5000);
});

describeCluster("a page by Asciidoctor.js", (cluster) => {
  test("its snippet runs in the playground, and as curl", async () => {
    const playground = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const text = `PUT embed-tides/_doc/1\n{ "id": 9007199254740993, "at": "Widow's Tooth" }\n\nGET embed-tides/_doc/1`;
    const source = `= Tides\n\n[source,console]\n----\n${text.replace("\n", " <1>\n")}\n----\n<1> Stores it.`;
    const rendered = await convert(source, { standalone: true, attributes: { "webfonts!": "" } });
    const script = tag(`data-curl-host="${cluster.url}"`, playground.url);
    const page = await openDocs(rendered.replace("</body>", `${script}</body>`));

    const [opened] = await Promise.all([page.context().waitForEvent("page"), openLinks(page).click()]);
    await expect.poll(() => editorText(opened)).toBe(text);
    await sendAll(opened);
    await expect.poll(() => responseText(opened)).toContain("9007199254740993");

    await page.bringToFront();
    const { stdout } = await promisify(execFile)("sh", ["-c", await copy(page)]);
    expect(stdout).toContain('"result":"updated"');
    expect(stdout).toContain(`{"id":9007199254740993,"at":"Widow's Tooth"}`);
  });
});

test.each(["", "async", "defer", 'type="module"'])("works from two tags with %j", async (kind) => {
  const script = tag(`${kind} data-curl-host="https://me:secret@es.example/prefix/"`);
  const page = await openDocs(html(block() + script, `<script src="/other/embed.js"></script>${script}`));
  expect(await copy(page)).toBe("curl -X GET 'https://es.example/prefix/tides'\n");
  expect(await linkedTexts(page)).toEqual(["GET tides"]);
  expect(await openLinks(page).getAttribute("href")).toContain(`${server.url}/#/console?load_from=`);
});

test("works beside RequireJS", async () => {
  const page = await openDocs(html(block(), `<script>function define() {} define.amd = {}</script>${tag()}`));
  await expect.poll(() => linkedTexts(page)).toEqual(["GET tides"]);
});

test("works, with its styles, under a strict Content-Security-Policy", async () => {
  const page = await openDocs(html(), {
    "content-security-policy": `default-src 'none'; script-src ${server.url}`,
  });
  expect(await copy(page)).toBe(CURL);
  expect(await copyButtons(page).evaluate((button) => getComputedStyle(button).borderRadius)).toBe("6px");
});

test("follows blocks that are added, changed, copied and removed", async () => {
  const page = await openDocs(html());
  const after = async (change: string, texts: string[]) => {
    await page.evaluate(change);
    await expect.poll(() => linkedTexts(page)).toEqual(texts);
  };
  await after(`document.body.insertAdjacentHTML("beforeend", '${block("GET b")}')`, ["GET tides", "GET b"]);
  await after('document.querySelector("code").firstChild.data = "GET a"', ["GET a", "GET b"]);
  await after('document.querySelector("code").className = "language-json"', ["GET b"]);
  await after(`document.body.innerHTML += '${block()}'`, ["GET b", "GET tides"]);
  expect(await copy(page)).toContain("9200/b'");
  await after('document.querySelectorAll("pre")[1].remove()', ["GET tides"]);
});

test("waits for Docusaurus to hydrate", async () => {
  const page = await openDocs(html(block() + tag(), "").replace("<html", '<html data-has-hydrated="false"'));
  expect(await linkedTexts(page)).toEqual([]);
  await page.evaluate('document.documentElement.dataset.hasHydrated = "true"');
  await expect.poll(() => linkedTexts(page)).toEqual(["GET tides"]);
});

test("loads the converter on the first click, and starts the copy before it arrives", async () => {
  const page = await openDocs(html());
  await copyButtons(page).waitFor();
  expect(
    await page.evaluate('performance.getEntriesByType("resource").map(({ name }) => name).join()'),
  ).not.toContain("curl");
  const held = Promise.withResolvers();
  await page.route(CONVERTER, held.resolve);
  await page.evaluate(`{
    const write = navigator.clipboard.write.bind(navigator.clipboard);
    navigator.clipboard.write = (items) => { window.startedIn = window.event?.type; return write(items); };
  }`);
  await copyButtons(page).click();
  expect(await page.evaluate("window.startedIn")).toBe("click");
  await (await held.promise).continue();
  await expect.poll(() => clipboard(page)).toBe(CURL);
});

test("says when the converter does not load, and tries again", async () => {
  const page = await openDocs(html());
  await page.route(CONVERTER, (route) => route.abort(), { times: 1 });
  await copyButtons(page).click();
  await expect.poll(() => status(page)).toContain("Nothing was copied. The curl converter did not load");
  expect(await copy(page)).toBe(CURL);
});

test("names the line of an error, and leaves the clipboard as it was", async () => {
  const page = await openDocs(html(block('GET a\nPUT b\n{ "a": 1, }')));
  await page.evaluate('navigator.clipboard.writeText("mine")');
  await copyButtons(page).click();
  await expect.poll(() => status(page)).toMatch(/^Nothing was copied\. Line 3: .*comma/);
  expect(await clipboard(page)).toBe("mine");
});

test("copies without the Clipboard API, and says when the browser refuses", async () => {
  const page = await openDocs(html());
  await page.evaluate("navigator.clipboard.write = undefined");
  expect(await copy(page)).toBe(CURL);
  await page.evaluate("document.execCommand = () => false");
  await copyButtons(page).click();
  await expect.poll(() => status(page)).toContain("did not allow copying");
});

test.each(["color:#222;background:#fff", "color:#ddd;background:#111"])(
  "is accessible on %s",
  async (theme) => {
    const page = await openDocs(html(`<main style="${theme}">${block()}</main>`));
    await copyButtons(page).waitFor();
    expect(await findViolations(page)).toEqual([]);
    await page.keyboard.press("Tab");
    expect(await page.locator(":focus").innerText()).toBe("Open in Console");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect.poll(() => status(page)).toBe("Copied.");
  },
);

test("the development server provides both scripts", async () => {
  const vite = await createServer({
    root: join(import.meta.dirname, "../../web"),
    optimizeDeps: { noDiscovery: true },
    server: { host: "127.0.0.1", port: 0, cors: false, watch: null },
  });
  onTestFinished(() => vite.close());
  await vite.listen();
  const page = await openDocs(html(block(), tag("", new URL(vite.resolvedUrls.local[0]).origin)));
  expect(await copy(page)).toBe(CURL);
});
