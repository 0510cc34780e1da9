/**
 * A 50 MB search response, served on loopback and fetched through the built Worker's proxy, by Searchpad and by
 * the Monaco page in turn. Monaco gets `JSON.stringify(JSON.parse(text), null, 2)` as a new model. Each round
 * has a fresh profile, so Searchpad's time includes loading the code that sends and shows a response.
 *
 * The clock starts at the key press and stops after the frame that shows the first hit. Searchpad then lays out
 * the rest, finds a word of every hit, goes to the last match and downloads the body, which must be the bytes
 * that were served. Tasks are timed by the Long Tasks API, which reports those of 50 ms or more.
 * The Raw, Table and Chart views are not opened.
 */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import type { Browser, Page } from "playwright-core";
import { editor, responsePane, setEditorText } from "../../../test/support/browser.ts";
import { launchBrowser } from "../../../test/support/chromium.ts";
import { listen } from "../../../test/support/recorder.ts";
import { startServer } from "../../../test/support/server.ts";
import { startMonaco } from "../monaco.ts";
import { closingWith, figure, median, type Row } from "../row.ts";

const ROUNDS = 5;
const BYTES = 50_000_000;
const PATH = "logs/_search";
const PATIENCE_MS = 120_000;

interface Served {
  bytes: Buffer;
  hitCount: number;
}

const idOf = (hit: number) => `event-${hit}-id`;

function searchResponse(): Served {
  const hits: string[] = [];
  for (let size = 0; size < BYTES; ) {
    const n = hits.length;
    const hit = JSON.stringify({
      _index: "logs",
      _id: idOf(n),
      _score: 1 / (n + 1),
      _source: {
        "@timestamp": new Date(1.7e12 + n * 1013).toISOString(),
        message: `GET /shop/${n % 977}/basket?item=${n} took ${n % 311} ms for the café "Zoë"`,
        host: { name: `web-${n % 40}`, ip: `10.0.${n % 251}.${n % 241}` },
        http: { status: n % 17 ? 200 : 503, bytes: (n * 7919) % 100_000, cached: n % 3 === 0 },
        tags: ["production", `zone-${n % 5}`],
      },
    });
    hits.push(hit);
    size += Buffer.byteLength(hit) + 1;
  }
  const text = `{"took":412,"timed_out":false,"hits":{"hits":[${hits.join()}]}}`;
  return { bytes: Buffer.from(text), hitCount: hits.length };
}

/** Runs in the page. Its times count from the next press of Enter. */
function watchPage() {
  const tasks: PerformanceEntry[] = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: "longtask" });
  let pressed = 0;
  function notePress({ key, timeStamp }: KeyboardEvent): void {
    if (key === "Enter") pressed ||= timeStamp;
  }
  addEventListener("keydown", notePress, true);
  return {
    longestTask: () =>
      Math.max(0, ...tasks.map((task) => (task.startTime + task.duration > pressed ? task.duration : 0))),
    /** Ends just after the first frame in which the element holds the text. */
    async painted(selector: string, text: string): Promise<number> {
      do await new Promise(requestAnimationFrame);
      while (!document.querySelector(selector)?.textContent?.includes(text));
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - pressed;
    },
  };
}

async function startClock(page: Page) {
  const watch = await page.evaluateHandle(watchPage);
  return {
    longestTask: () => watch.evaluate(({ longestTask }) => longestTask()),
    /** Gives a function to wait with, once the page has begun to look. */
    async lookFor(selector: string, text: string) {
      const looking = await watch.evaluateHandle(
        ({ painted }, wanted) => ({ time: painted(wanted.selector, wanted.text) }),
        { selector, text },
      );
      return () => looking.evaluate(({ time }) => time);
    },
  };
}

async function inFreshPage<Times>(browser: Browser, work: (page: Page) => Promise<Times>): Promise<Times> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const timer = setTimeout(() => page.close(), PATIENCE_MS);
  try {
    return await work(page);
  } finally {
    clearTimeout(timer);
    await page.close();
  }
}

async function timeSearchpad(page: Page, url: string, { bytes, hitCount }: Served) {
  await page.goto(url, { waitUntil: "networkidle" });
  await setEditorText(page, `GET ${PATH}`);
  const clock = await startClock(page);
  const firstScreen = await clock.lookFor(".text-view", idOf(0));
  const laidOut = await clock.lookFor('.text-view[aria-busy="false"]', idOf(0));
  await editor(page).press("ControlOrMeta+Enter");
  const times = { firstScreen: await firstScreen(), laidOut: await laidOut() };

  const pane = responsePane(page);
  const count = hitCount.toLocaleString("en");
  await pane.getByRole("button", { name: "Find in response" }).click();
  const asked = await (await clock.lookFor(".find-bar", ""))();
  const found = await clock.lookFor(".find-count", `1 of ${count}`);
  await page.keyboard.insertText("event-");
  const search = (await found()) - asked;
  await page.keyboard.press("Shift+Enter");
  await pane.getByText(`${count} of ${count}`, { exact: true }).waitFor();
  await pane.getByText(idOf(hitCount - 1)).waitFor();

  const saving = page.waitForEvent("download");
  await pane.getByRole("button", { name: "Download response" }).click();
  assert(bytes.equals(await readFile(await (await saving).path())), "The download is not what was served.");
  return { ...times, search, longestTask: await clock.longestTask() };
}

/** Runs in the Monaco page. */
function showOnEnter(proxyUrl: string): void {
  async function show(): Promise<void> {
    const response = await fetch(proxyUrl, { method: "POST", headers: { "kbn-xsrf": "true" } });
    const text = JSON.stringify(JSON.parse(await response.text()), null, 2);
    Reflect.get(window, "editor").setModel(Reflect.get(window, "monaco").editor.createModel(text, "json"));
  }
  addEventListener("keydown", show, { capture: true, once: true });
}

async function timeMonaco(page: Page, url: string, monacoUrl: string, { hitCount }: Served) {
  // The proxy refuses other sites, so the page gets the Worker's origin.
  await page.route(
    ({ pathname }) => !pathname.startsWith("/api/"),
    async (route) => {
      const response = await route.fetch({ url: route.request().url().replace(url, monacoUrl) });
      await route.fulfill({ body: await response.body(), contentType: response.headers()["content-type"] });
    },
  );
  await page.goto(url, { waitUntil: "networkidle" });
  const clock = await startClock(page);
  await page.evaluate(showOnEnter, `/api/console/proxy?method=GET&path=${PATH}`);
  const shown = await clock.lookFor(".view-lines", idOf(0));
  await page.keyboard.press("Enter");
  const times = { firstScreen: await shown(), longestTask: await clock.longestTask() };

  const ending = await page.evaluate((): string[] =>
    Reflect.get(window, "editor").getModel().getLinesContent().slice(-40),
  );
  assert(ending.join().includes(idOf(hitCount - 1)), "Monaco lacks the last hit.");
  assert(times.longestTask > 0, "The browser reports no long tasks.");
  return times;
}

async function timeRounds(served: Served) {
  await using stack = new AsyncDisposableStack();
  const closing = closingWith(stack);
  const cluster = closing(
    await listen(({ url }, response) => {
      response.writeHead(200, { "content-type": "application/json" });
      response.end(url === `/${PATH}` ? served.bytes : "{}");
    }),
  );
  const { url } = closing(await startServer({ env: { ES_HOSTS: cluster.url } }));
  const monacoUrl = closing(await startMonaco()).url;
  const browser = closing(await launchBrowser());
  const rounds = [];
  while (rounds.length < ROUNDS) {
    rounds.push({
      ours: await inFreshPage(browser, (page) => timeSearchpad(page, url, served)),
      monaco: await inFreshPage(browser, (page) => timeMonaco(page, url, monacoUrl, served)),
    });
  }
  return rounds;
}

export const measure: Row = async () => {
  const served = searchResponse();
  const rounds = await timeRounds(served);
  const ourMedian = (name: "firstScreen" | "laidOut" | "search") =>
    median(rounds.map(({ ours }) => ours[name]));
  const theirFirstScreen = median(rounds.map(({ monaco }) => monaco.firstScreen));
  const sooner = theirFirstScreen / ourMedian("firstScreen");
  const longestTask = Math.max(...rounds.map(({ ours }) => ours.longestTask));
  const theirLongestTask = Math.max(...rounds.map(({ monaco }) => monaco.longestTask));
  const hits = served.hitCount.toLocaleString("en");
  return [
    {
      work: "50 MB response: from Send to the first screen",
      ours: figure(ourMedian("firstScreen"), "ms"),
      beside: `Monaco: ${figure(theirFirstScreen, "ms")}`,
      ratio: figure(sooner, "times sooner"),
      target: "5 times sooner",
      isMet: sooner >= 5,
    },
    {
      work: "50 MB response: the longest main-thread task of any round",
      ours: longestTask === 0 ? "under 50 ms" : figure(longestTask, "ms"),
      beside: `Monaco: ${figure(theirLongestTask, "ms")}`,
      ratio: "",
      target: "at most 100 ms",
      isMet: longestTask <= 100,
    },
    {
      work: "50 MB response: from Send until all of it is laid out",
      ours: figure(ourMedian("laidOut"), "ms"),
      beside: `Monaco: ${figure(theirFirstScreen, "ms")}`,
      ratio: figure(ourMedian("laidOut") / theirFirstScreen, "times as long"),
      target: "",
    },
    {
      work: `50 MB response: finding all ${hits} matches, then an exact download`,
      ours: figure(ourMedian("search"), "ms to find"),
      beside: "",
      ratio: "",
      target: "searchable and downloadable whole",
      // A round throws if a match or a byte is missing.
      isMet: true,
    },
  ];
};
