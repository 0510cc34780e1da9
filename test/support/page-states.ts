import type { Page } from "playwright-core";
import { editor, press, responsePane, send, sendAll, setEditorText } from "./browser.ts";
import type { RecorderHandler } from "./recorder.ts";

const SEARCH = {
  took: 3,
  timed_out: false,
  hits: {
    hits: ["Gannet Rock", "Little Ember", "Cape Patience"].map((name, index) => ({
      _index: "lighthouses",
      _id: `${index}`,
      _source: { name, metres: 41 - index * 9, lit: index > 0, keeper: null, log: "Fog\nthen storm" },
    })),
  },
  aggregations: {
    coast: { buckets: ["north", "west"].map((key, index) => ({ key, doc_count: 2 - index })) },
  },
};

/** A host with an answer for each state that `visitEveryState` shows. */
export const answerForStates: RecorderHandler = ({ url }, response) => {
  const json = { "content-type": "application/json" };
  const answers: Record<string, () => unknown> = {
    "/": () =>
      response.writeHead(200, json).end('{"version":{"number":"2.19.1","distribution":"opensearch"}}'),
    "/_cat/health": () => response.writeHead(200, { "content-type": "text/plain" }).end("status\ngreen\n"),
    "/binary": () =>
      response.writeHead(200, { "content-type": "application/cbor" }).end(Buffer.from([191, 255])),
    "/warned": () =>
      response.writeHead(200, { ...json, warning: '299 Engine "This is deprecated."' }).end("{}"),
    "/wrong/_search": () =>
      response.writeHead(400, json).end('{"error":{"reason":"[1:2] unknown field [a]"}}'),
    "/locked": () => response.writeHead(401, json).end('{"error":"missing credentials"}'),
    "/slow": () => undefined,
  };
  (answers[url] ?? (() => response.writeHead(200, json).end(JSON.stringify(SEARCH))))();
};

/** Takes a fresh page through its panels and states, and calls `inspect` in each. */
export async function visitEveryState(page: Page, inspect: (state: string) => Promise<void>): Promise<void> {
  async function reached(state: string, selector: string) {
    await page.locator(selector).first().waitFor();
    await inspect(state);
  }
  async function dismissed(state: string, selector = "dialog[open]") {
    await reached(state, selector);
    await page.keyboard.press("Escape");
    await page.locator(selector).waitFor({ state: "detached" });
  }
  async function choose(menu: string, name: string) {
    await press(page, menu);
    await page.getByRole("menuitem", { name }).click();
  }
  async function start(text: string) {
    await setEditorText(page, text);
    await editor(page).press("ControlOrMeta+Enter");
  }

  await inspect("tour");
  for (const menu of ["Commands", "Tabs and files"]) {
    await press(page, menu);
    await dismissed(menu, "[role=menu]");
  }
  for (const panel of ["Settings", "Help", "History"]) {
    await press(page, panel);
    await dismissed(panel);
  }
  await choose("Commands", "Outline");
  await dismissed("outline");
  await choose("Commands", "Find and replace");
  await page.getByRole("textbox", { name: "Find" }).pressSequentially("metres");
  await dismissed("find", ".cm-search");
  await choose("Commands", "Go to line");
  await dismissed("go to line", ".cm-panel");

  await press(page, "Variables");
  await press(page, /^Add/);
  await page.getByRole("textbox", { name: "Name" }).last().fill("index");
  await dismissed("Variables");
  await setEditorText(page, "GET ");
  await page.keyboard.type("${");
  await dismissed("completion", ".cm-tooltip-autocomplete");

  await setEditorText(
    page,
    'GET warned\nGET _cat/health\nPOST wrong/_search\n{"a":1}\nGET lighthouses/_search',
  );
  await sendAll(page);
  await reached("results", ".response-pane .cm-content");
  await press(page, "Find in response");
  await responsePane(page).getByLabel("Find", { exact: true }).fill("name");
  await dismissed("find in response", ".find-bar");
  await press(page, "Table");
  await reached("table", "[aria-label=Rows]");
  await press(page, "Chart");
  await reached("chart", "[aria-label^='Bar chart']");
  for (const path of ["warned", "_cat/health", "wrong/_search"]) {
    await responsePane(page).getByRole("button", { name: path }).first().click();
    await reached(path, ".response-pane .cm-content");
  }
  await press(page, "History");
  await dismissed("history with entries");
  await press(page, "Share");
  await reached("Share", "dialog[open]");
  await press(page, "Create short link");
  await page.getByRole("textbox", { name: "Link" }).waitFor();
  await dismissed("short link");

  await setEditorText(page, "GET binary");
  await send(page);
  await reached("binary", ".response-pane button:has-text('Download')");
  await start('GET a/_search\n{"size": 1,}');
  await page.keyboard.press("F8");
  await reached("not sent", ".response-pane [role=alert]");
  await start("DELETE lighthouses");
  await dismissed("confirmation");
  await start("GET slow");
  await reached("sending", ".response-pane[aria-busy=true]");
  await press(page, /^Cancel/);
  await reached("cancelled", ".response-pane[aria-busy=false]");
  await start("GET locked");
  await reached("credentials", "input[type=password]");
  await page.keyboard.press("Escape");

  await choose("Tabs and files", "Close tab");
  await reached("notice", ".notice");
  await choose("Tabs and files", "Closed tabs");
  await dismissed("closed tabs");
}
