import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import type { Browser } from "playwright-core";
import { launchBrowser } from "../../../test/support/chromium.ts";
import { startRecorder } from "../../../test/support/recorder.ts";
import { startServer } from "../../../test/support/server.ts";
import { startMonaco } from "../monaco.ts";
import { figure, median, type Row } from "../row.ts";

// The built Worker and page on workerd, and the bare Monaco page, are opened in turn, each time in a fresh
// profile whose network Chromium holds to 10 Mbit/s and 40 ms. Both are served gzipped. From the start of the
// navigation a key is pressed again and again, and the clock stops after the first frame that shows it in the
// editor. Medians of 11 loads, after one of each that warms the servers and the browser.

const LOADS = 11;
const TIMES_FASTER = 3;
const LATENCY_MS = 40;
const BYTES_A_SECOND = 10_000_000 / 8;
/** In neither editor's first text. */
const KEY = "~";
const KEY_INTERVAL_MS = 10;
/** For the browser to finish with the last profile and get ready for a navigation. */
const SETTLE_MS = 500;
const GIVE_UP_MS = 30_000;

/** Runs in the page. A message that is posted in a frame arrives once that frame has been painted. */
function reportWhenShown({ lines, key }: { lines: string; key: string }): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => Reflect.get(window, "reportShown")(performance.now());
  requestAnimationFrame(function look() {
    if (document.querySelector(lines)?.textContent.includes(key)) port2.postMessage(null);
    else requestAnimationFrame(look);
  });
}

/** Milliseconds from the start of the navigation until a typed key shows in the element `lines`. */
async function timeLoad(browser: Browser, url: string, lines: string): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto("data:text/html,A new tab");
  await setTimeout(SETTLE_MS);
  let shownAt: number | undefined;
  await page.exposeFunction("reportShown", (time: number) => {
    shownAt = time;
  });
  await page.addInitScript(reportWhenShown, { lines, key: KEY });
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: LATENCY_MS,
    downloadThroughput: BYTES_A_SECOND,
    uploadThroughput: BYTES_A_SECOND,
  });

  await page.goto(url, { waitUntil: "commit" });
  const deadline = Date.now() + GIVE_UP_MS;
  while (shownAt === undefined) {
    assert(Date.now() < deadline, `No typed key showed at ${url}.`);
    await page.keyboard.press(KEY);
    await setTimeout(KEY_INTERVAL_MS);
  }

  const files = await page.evaluate(() =>
    performance.getEntriesByType("resource").map((file) => file.toJSON()),
  );
  const largest = files.reduce((one, other) => (one.decodedBodySize > other.decodedBodySize ? one : other));
  assert(largest.encodedBodySize < largest.decodedBodySize, `${largest.name} was not compressed.`);
  assert(
    largest.duration > (largest.encodedBodySize / BYTES_A_SECOND) * 1000,
    `${largest.name} was not throttled.`,
  );
  await page.close();
  return shownAt;
}

export const measure: Row = async () => {
  await using running = new AsyncDisposableStack();
  const monaco = await startMonaco();
  running.defer(monaco.close);
  const cluster = await startRecorder();
  running.defer(cluster.close);
  const server = await startServer({ env: { ES_HOSTS: cluster.url } });
  running.defer(server.close);
  // As in desktop Chrome, each site gets a new process. Without it only a page with an opener policy would.
  const browser = running.use(await launchBrowser(["--site-per-process"]));

  const ourTimes: number[] = [];
  const monacoTimes: number[] = [];
  for (let load = 0; load <= LOADS; load++) {
    ourTimes.push(await timeLoad(browser, server.url, ".cm-content"));
    monacoTimes.push(await timeLoad(browser, monaco.url, ".view-lines"));
  }
  const ours = median(ourTimes.slice(1));
  const beside = median(monacoTimes.slice(1));
  return [
    {
      work: "Cold load until typing works, at 10 Mbit/s and 40 ms",
      ours: figure(ours, "ms"),
      beside: `Monaco with JSON: ${figure(beside, "ms")}`,
      ratio: figure(beside / ours, "times faster"),
      target: `${TIMES_FASTER} times faster`,
      isMet: beside / ours >= TIMES_FASTER,
    },
  ];
};
