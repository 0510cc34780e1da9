// Two pages of one Chromium take turns, each on a loopback cluster: one with 10,000 indices and a mapping of
// 100,000 fields, one with 10 and 100. A turn types the start of an index in a path or of a field in a body, or a
// piece from the middle of one, and deletes all but its first letter. A key is timed, as typist.ts says, until the
// list shows it. The longest task is the longest that a 1 ms timer waited while the names were first fetched.
import { setTimeout } from "node:timers/promises";
import type { Page } from "playwright-core";
import { launchBrowser } from "../../../test/support/chromium.ts";
import { startRecorder } from "../../../test/support/recorder.ts";
import { startServer } from "../../../test/support/server.ts";
import { setMarkedText, suggestions } from "../../../test/support/suggestions.ts";
import { closingWith, figure, percentile, type Result, type Row } from "../row.ts";
import { TYPING_FLAGS, Typist } from "../typist.ts";

const FRAME_MS = 1000 / 60;
const ROUNDS = 8;
const MATCH = ".cm-completionMatchedText";
const WORDS = "billing cart client error gateway host network order payment user".split(" ");

const KINDS = [
  { name: "indices", text: "GET |", words: ["logs-payment", "gateway-0"] },
  {
    name: "fields",
    text: 'GET logs/_search\n{ "collapse": { "field": "|" } }',
    words: ["payment.order", "network_0"],
  },
];

function wordOf(number: number): string {
  return WORDS[Math.floor(number) % WORDS.length] ?? "";
}

function startCluster(indices: number, fields: number): ReturnType<typeof startRecorder> {
  const aliases = Array.from({ length: indices }, (_, number) => [
    `logs-${wordOf(number)}-${String(number).padStart(6, "0")}`,
    { aliases: {} },
  ]);
  const properties: Record<string, { properties: Record<string, unknown> }> = {};
  for (let number = 0; number < fields; number++) {
    const group = properties[wordOf(number)] ?? { properties: {} };
    group.properties[`${wordOf(number / 10)}_${String(number).padStart(6, "0")}`] = { type: "keyword" };
    properties[wordOf(number)] = group;
  }
  const replies: Record<string, string> = {
    "/_alias": JSON.stringify(Object.fromEntries(aliases)),
    "/logs/_mapping": JSON.stringify({ logs: { mappings: { properties } } }),
  };
  return startRecorder(({ url }, response) => {
    response.writeHead(200, { "content-type": "application/json" }).end(replies[url] ?? "{}");
  });
}

async function listAt(page: Page, marked: string, label: string): Promise<void> {
  await setMarkedText(page, marked);
  await page.keyboard.press("Control+Space");
  await page.locator(".cm-completionLabel", { hasText: label }).first().waitFor();
  await page.keyboard.press("Escape");
}

/** Asks for the last index and the last field, which shows that all have arrived. */
async function longestTaskOfArrival(page: Page, indices: number, fields: number): Promise<number> {
  await listAt(page, "GET _sea|", "_search");
  const watch = await page.evaluateHandle(() => {
    const watched = { longest: 0, last: performance.now(), timer: 0 };
    watched.timer = window.setInterval(() => {
      watched.longest = Math.max(watched.longest, performance.now() - watched.last);
      watched.last = performance.now();
    }, 1);
    return watched;
  });
  for (const [index, { text }] of KINDS.entries()) {
    const last = `0${(index === 0 ? indices : fields) - 1}`;
    await listAt(page, text.replace("|", `${last}|`), last);
  }
  return watch.evaluate(({ longest, timer }) => {
    clearInterval(timer);
    return longest;
  });
}

async function takeTurn(typist: Typist, text: string, word: string): Promise<number[]> {
  await typist.page.keyboard.press("Escape");
  await setMarkedText(typist.page, text);
  await setTimeout(50);
  const opening = await typist.type(word.slice(0, 1), MATCH);
  const typed = await typist.type(word.slice(1), MATCH);
  const [first] = await suggestions(typist.page);
  if (!first?.includes(word)) throw new Error(`${word} gave ${first}.`);
  const deleted = await typist.type("\b".repeat(word.length - 1), MATCH);
  return [opening, typed, deleted].flatMap(({ keys }) => keys);
}

function compare(work: string, [large = 0, small = 0]: number[]): Result {
  return {
    work,
    ours: figure(large, "ms"),
    beside: `10 indices and 100 fields ${figure(small, "ms")}`,
    ratio: figure(large / small),
    target: `at most 2, and ${figure(FRAME_MS, "ms")}`,
    isMet: large <= 2 * small && large <= FRAME_MS,
  };
}

export const measure: Row = async () => {
  await using stack = new AsyncDisposableStack();
  const closing = closingWith(stack);
  const browser = closing(await launchBrowser(TYPING_FLAGS));
  const typists: Typist[] = [];
  const longestTasks: number[] = [];
  for (const [indices, fields] of [
    [10_000, 100_000],
    [10, 100],
  ] as const) {
    const cluster = closing(await startCluster(indices, fields));
    const server = closing(await startServer({ env: { ES_HOSTS: cluster.url } }));
    const typist = await Typist.open(browser, server.url);
    longestTasks.push(await longestTaskOfArrival(typist.page, indices, fields));
    typists.push(typist);
  }

  const results: Result[] = [];
  for (const { name, text, words } of KINDS) {
    const times = typists.map((): number[] => []);
    // The round before the first warms the script engine.
    for (let round = -1; round < ROUNDS; round++) {
      for (const [index, typist] of typists.entries()) {
        const keys = await takeTurn(typist, text, words.at(round % words.length) ?? "");
        if (round >= 0) times[index]?.push(...keys);
      }
    }
    const slow = times.map((keys) => percentile(keys, 0.95));
    results.push(compare(`Completion of ${name}, key to painted list, p95`, slow));
  }
  const arrival = compare("Longest main-thread task while the names arrive", longestTasks);
  return [...results, { ...arrival, target: "", isMet: undefined }];
};
