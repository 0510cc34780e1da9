import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startRuntime } from "../../cli/serve/runtime.ts";
import { pageHeaders } from "../../core/deployment/security-headers.ts";
import {
  editor,
  editorText,
  newProfile,
  open,
  press,
  responseText,
  send,
  setEditorText,
} from "../support/browser.ts";
import { recorderForTest } from "../support/command.ts";
import { chooseInTabMenu, savedFile } from "../support/tabs.ts";

/** Routed as on Cloudflare, with a cluster and a site of request files. */
async function deploy() {
  const site = await recorderForTest((_, response) =>
    response.writeHead(200, { "access-control-allow-origin": "*" }).end('GET /linked/_search\n{"size": 1}'),
  );
  const cluster = await recorderForTest();
  const variables = { PUBLIC: "true", ES_HOSTS: cluster.url, LOAD_FROM_ORIGINS: `${site.url}/files/` };
  const calls: string[] = [];
  const onLog = (line: string) => calls.push(line);
  const runtime = await startRuntime({ port: 0, variables, loopback: false, assetsFirst: true, onLog });
  onTestFinished(runtime.close);
  return { url: new URL(runtime.url).origin, site, calls };
}

test("the deployed page needs no Worker, keeps its policy, and opens LOAD_FROM_ORIGINS", async () => {
  const { url, site, calls } = await deploy();
  for (const path of ["/", "/app/dev_tools", "/s/abc", "/s/abc.", "/s/team/app/dev_tools"]) {
    const response = await fetch(url + path);
    expect(await response.text(), path).toContain("<title>Searchpad");
    expect(Object.fromEntries(response.headers), path).toMatchObject(pageHeaders());
  }
  for (const path of ["/api/none", "/s/abc.txt", "/s/team/api/status", "/s/team/internal/a"]) {
    expect((await fetch(url + path)).status, path).toBe(404);
  }
  await expect.poll(() => calls.map((line) => JSON.parse(line).status)).toEqual([404, 404, 404, 404]);

  const page = await open(`${url}/?load_from=${site.url}/files/a.console`);
  await expect.poll(() => editorText(page)).toContain("GET /linked/_search");
});

test("once the daily quota is used up, the page says so and still edits and exports", async () => {
  const { url } = await deploy();
  const page = await open(url);
  await setEditorText(page, "GET /mine");
  await page.route(`${url}/api/**`, (route) =>
    route.fulfill({ status: 429, contentType: "text/html", body: "<h1>Error 1027</h1>" }),
  );
  await page.reload();
  await page.getByText("daily quota").first().waitFor();
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("/_count");
  const { text } = await savedFile(page, () => chooseInTabMenu(page, "Export workspace"));
  expect(JSON.parse(text).tabs[0].text).toBe("GET /mine/_count");
});

/** What Chrome 123, Firefox 120 or Safari 17.5 lacks, beyond what web/tsconfig.json rules out. */
const TOO_NEW =
  /\bURL\.parse\(|AbortSignal\.any\(|Promise\.(withResolvers|try)\(|Array\.fromAsync\(|RegExp\.escape\(|\bIterator\.|Intl\.(Segmenter|DurationFormat)|\.(symmetricDifference|isSubsetOf|isSupersetOf|isDisjointFrom|toBase64|fromBase64|bytes|requestClose|showPopover)\(|\.(keys|values|entries)\(\)\.(map|filter|find|some|every|flatMap|reduce|take|drop|toArray)\(|\bclosedby\b/g;

test("no script calls what the oldest supported browsers lack", () => {
  const scripts = globSync(join(import.meta.dirname, "../../dist/web/**/*.js"));
  expect(scripts.length).toBeGreaterThan(10);
  const calls = scripts.flatMap((file) =>
    (readFileSync(file, "utf8").match(TOO_NEW) ?? []).map((call) => `${call} in ${file}`),
  );
  expect(calls).toEqual([]);
});

test("links, sending, menus and dialogs work without the features that those browsers lack", async () => {
  const { url } = await deploy();
  const profile = await newProfile();
  await profile.addInitScript(() => {
    delete URL.parse;
    delete AbortSignal.any;
    delete Promise.withResolvers;
    delete HTMLElement.prototype.showPopover;
    delete HTMLElement.prototype.popover;
    delete window.ClipboardItem;
    delete window.requestIdleCallback;
    const setAttribute = Element.prototype.setAttribute;
    Element.prototype.setAttribute = function (name, value) {
      if (!/^(popover|closedby)$/i.test(name)) setAttribute.call(this, name, value);
    };
  });
  const page = await profile.newPage();
  await page.route("https://raw.githubusercontent.com/**", (route) =>
    route.fulfill({ headers: { "access-control-allow-origin": "*" }, body: "GET /linked/_count" }),
  );
  await page.goto(`${url}/?load_from=https://raw.githubusercontent.com/a/b/c.console`);
  await expect.poll(() => editorText(page)).toBe("GET /linked/_count");
  await send(page);
  await expect.poll(() => responseText(page)).toContain("{}");
  expect((await savedFile(page, () => chooseInTabMenu(page, "Export workspace"))).text).toContain("/linked");

  await press(page, "Settings");
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("heading").first().hover();
  await page.mouse.down();
  await page.mouse.move(2, 2);
  await page.mouse.up();
  await dialog.click({ position: { x: 4, y: 100 } });
  expect(await dialog.isVisible()).toBe(true);
  await page.mouse.click(2, 2);
  await dialog.waitFor({ state: "detached" });
});
