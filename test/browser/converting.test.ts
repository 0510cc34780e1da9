import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { editor, editorText, open, paste, send, setEditorText } from "../support/browser.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

const recorder = await startRecorder((_request, response) => {
  response
    .writeHead(200, { "content-type": "application/json", "x-elastic-product": "Elasticsearch" })
    .end('{"id":"x1"}');
});
const server = await startServer({
  env: { ES_HOSTS: `${recorder.url.replace("//", "//elastic:stored@")}/es` },
});
afterAll(async () => {
  await server.close();
  await recorder.close();
});

const run = promisify(execFile);
const command = `curl -u elastic:hunter2 localhost:9200/a/_doc -H 'Origin: x' -d '{"n":9007199254740993}'`;
const request = 'POST /a/_doc\n{\n  "n": 9007199254740993\n}';

async function copyAs(page: Page, language: string) {
  await page.getByRole("button", { name: "Commands" }).click();
  await page.getByRole("menuitem", { name: `Copy as ${language}` }).click();
}

async function copied(page: Page, language: string) {
  await copyAs(page, language);
  await page.getByText(`Copied as ${language}, without credentials.`).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Keeps the converter from arriving until the returned function is called. */
async function holdConverter(page: Page) {
  const { promise, resolve } = Promise.withResolvers<void>();
  await page.route(/paste-conversion/, (route) => promise.then(() => route.continue()));
  return async () => {
    const loaded = page.waitForResponse(/paste-conversion/);
    resolve();
    await page.evaluate(`import(${JSON.stringify((await loaded).url())}).then(() => {})`);
  };
}

test("pasted curl becomes requests with a note, and undo gives the raw text back", async () => {
  const page = await open(server.url);
  await setEditorText(page, "GET first");
  const raw = `${command}\ncurl -I localhost:9200/b`;
  await paste(page, raw);
  await expect.poll(() => editorText(page)).toBe(`GET first\n\n${request}\n\nHEAD /b`);
  await page.getByText(/2 requests. Credentials were dropped: -u. .* forwarded: Origin/).waitFor();
  await editor(page).press("ControlOrMeta+z");
  expect(await editorText(page)).toBe(`GET first${raw}`);

  await setEditorText(page, "# ");
  await paste(page, "curl h/comment");
  await paste(page, "\n");
  await paste(page, "curl h/a -d a=b");
  await page.getByText("its body is not JSON").waitFor();
  expect(await editorText(page)).toBe("# curl h/comment\ncurl h/a -d a=b");
});

test("a paste keeps its place and its tab while the converter loads", async () => {
  const page = await open(server.url);
  const release = await holdConverter(page);
  await setEditorText(page, `${command}\n`);
  await paste(page, "curl h/edited");
  await page.keyboard.press("Backspace");
  await editor(page).press("ControlOrMeta+Home");
  await paste(page, "GET above\n");
  await page.getByRole("button", { name: "New tab" }).click();
  await setEditorText(page, "GET other");
  await release();
  expect(await editorText(page)).toBe("GET other");
  await page.getByRole("tab").first().click();
  await expect.poll(() => editorText(page)).toBe(`GET above\n${request}\n\ncurl h/edite`);
});

test("the paste stays when the converter cannot be loaded", async () => {
  const page = await open(server.url);
  await page.route(/paste-conversion/, (route) => route.abort());
  await setEditorText(page, command);
  await page.getByText("could not be loaded").waitFor();
  expect(await editorText(page)).toBe(command);
});

test("copied curl and JavaScript send what the page would, without credentials", async () => {
  const page = await open(server.url);
  await setEditorText(page, "GET a");
  await send(page);
  await setEditorText(page, `PUT a/_doc/\${body.id}\nAuthorization: Basic hunter2\n{"it's": 1.0}\nHEAD b`);
  await editor(page).press("ControlOrMeta+a");
  const curl = await copied(page, "curl");
  const javascript = await copied(page, "JavaScript");
  const python = await copied(page, "Python");
  expect(curl + javascript + python).not.toMatch(/hunter2|stored/);
  expect(python).toContain(`client.index(index="a", id="x1", document={"it's": 1.0})`);

  const options = { env: { PATH: process.env.PATH }, cwd: import.meta.dirname };
  await run("sh", ["-c", curl], options);
  await run(process.execPath, ["--input-type=module", "-e", javascript], options);
  const arrived = recorder.requests.filter(({ method }) => method !== "GET");
  const expected = [`PUT /es/a/_doc/x1 {"it's":1.0}\n`, "HEAD /es/b "];
  expect(arrived.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
    ...expected,
    ...expected,
  ]);
  expect(arrived.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test("nothing is copied from a request with an error, or from no request", async () => {
  const page = await open(server.url);
  await page.evaluate(() => navigator.clipboard.writeText("before"));
  await setEditorText(page, 'GET a\n{"a": 1,}');
  await copyAs(page, "curl");
  await page.getByText("Nothing was copied. Line 2:").waitFor();
  await setEditorText(page, "# note");
  await copyAs(page, "Python");
  await page.getByText("Nothing to copy here.").waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("before");
});
