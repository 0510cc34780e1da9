// Three pages of one Chromium take turns: Searchpad with 5,000 requests in 50,000 lines, Searchpad with 5, and
// Monaco with the 5,000. Each turn types 15 letters of a key in a search body and deletes them, with completion,
// lint and saving at work. A line has three turns, so 90 keys; with a mistake in the first request they are at
// the top, middle and end. Nothing closes the `"""`, which is its worst case. typist.ts says how a key is timed.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import type { Page } from "playwright-core";
import { editor, editorText, setEditorText } from "../../../test/support/browser.ts";
import { launchBrowser } from "../../../test/support/chromium.ts";
import { startRecorder } from "../../../test/support/recorder.ts";
import { startServer } from "../../../test/support/server.ts";
import { startMonaco } from "../monaco.ts";
import { closingWith, figure, percentile, type Result, type Row } from "../row.ts";
import { keysOf, processorPerKey, type Timing, TYPING_FLAGS, Typist } from "../typist.ts";

const WORD = "track_total_hit";
const BLANK = '"": true';

/** `places` are shares of the file's length. */
const CASES = [
  { name: "at the top", title: '"dune"', places: [0, 0, 0] },
  { name: "in the middle", title: '"dune"', places: [0.5, 0.5, 0.5] },
  { name: "at the end", title: '"dune"', places: [1, 1, 1] },
  { name: "under an unclosed bracket", title: '[{ "dune": [', places: [0, 0.5, 1] },
  { name: 'under an unclosed `"""`', title: '"""dune', places: [0, 0.5, 1] },
];

function fileOf(count: number, firstTitle: string): string {
  const requests = Array.from(
    { length: count },
    (_, index) => `GET books-${index}/_search
{
  "query": {
    "match": { "title": ${index === 0 ? firstTitle : `"volume ${index}"`} }
  },
  "sort": [{ "year": "desc" }],
  ${BLANK},
  "size": ${index % 100}
}
`,
  );
  return requests.join("\n");
}

/** Inside the empty key of a request, from the second to the last. */
function cursorIn(text: string, place: number): number {
  const blanks = [...text.matchAll(new RegExp(BLANK, "g"))].slice(1);
  return (blanks[Math.round(place * (blanks.length - 1))]?.index ?? 0) + 1;
}

interface Subject {
  typist: Typist;
  requests: number;
  lines: string;
  show(text: string, cursor: number): Promise<void>;
  /** Throws unless the editor holds this text, and has done what typing should cause. */
  check(text: string): Promise<void>;
}

function isSaved(page: Page, text: string): Promise<boolean> {
  return page.evaluate(async (length) => {
    const done = <Value>(request: IDBRequest<Value>): Promise<Value> =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await done(indexedDB.open("searchpad"));
    const records = await done(database.transaction("records").objectStore("records").getAll());
    database.close();
    return records.some(({ value }) => value?.length === length);
  }, text.length);
}

function searchpad(typist: Typist, requests: number): Subject {
  const { page } = typist;
  let shown = "";
  return {
    typist,
    requests,
    lines: ".cm-content",
    async show(text, anchor) {
      if (text !== shown) await setEditorText(page, text);
      shown = text;
      await editor(page).evaluate(
        (element, selection) => {
          Reflect.get(element, "cmTile").root.view.dispatch({ selection, scrollIntoView: true });
        },
        { anchor },
      );
      await page.locator(".cm-current-request", { hasText: BLANK }).waitFor();
    },
    async check(text) {
      await page.locator(".cm-completionLabel", { hasText: WORD }).waitFor();
      await page.locator(".cm-lintRange").first().waitFor();
      assert.ok((await editorText(page)) === text, "Searchpad has other text than was typed.");
      for (let tries = 0; !(await isSaved(page, text)); tries++) {
        assert.ok(tries < 50, "Searchpad did not save.");
        await setTimeout(100);
      }
    },
  };
}

function monaco(typist: Typist): Subject {
  const { page } = typist;
  let shown = "";
  return {
    typist,
    requests: 5000,
    lines: ".view-lines",
    async show(text, cursor) {
      if (text !== shown) await page.evaluate((value) => Reflect.get(window, "editor").setValue(value), text);
      shown = text;
      await page.evaluate((offset) => {
        const editor = Reflect.get(window, "editor");
        editor.setPosition(editor.getModel().getPositionAt(offset));
        editor.revealPosition(editor.getPosition(), 1);
      }, cursor);
    },
    async check(text) {
      assert.ok((await page.evaluate("editor.getValue()")) === text, "Monaco has other text than was typed.");
    },
  };
}

async function takeTurn(subject: Subject, title: string, place: number, isChecked = false): Promise<Timing> {
  const text = fileOf(subject.requests, title);
  const cursor = cursorIn(text, place);
  await subject.show(text, cursor);
  await setTimeout(150);
  const typed = await subject.typist.type(WORD, subject.lines);
  if (isChecked) await subject.check(text.slice(0, cursor) + WORD + text.slice(cursor));
  const deleted = await subject.typist.type("\b".repeat(WORD.length), subject.lines);
  return { keys: keysOf([typed, deleted]), processor: typed.processor + deleted.processor };
}

type Timings = [large: Timing[], small: Timing[], peer: Timing[]];

function compare(work: string, timings: Timings, summarise: (turns: Timing[]) => number): Result {
  const [large = 0, small = 0, peer = 0] = timings.map(summarise);
  return {
    work,
    ours: figure(large, "ms"),
    beside: `5 requests ${figure(small, "ms")}, Monaco ${figure(peer, "ms")}`,
    ratio: `${figure(large / small)}, ${figure(large / peer)}`,
    target: "at most 1.5, at most 1",
    isMet: large <= 1.5 * small && large <= peer,
  };
}

export const measure: Row = async () => {
  await using stack = new AsyncDisposableStack();
  const closing = closingWith(stack);
  const cluster = closing(await startRecorder());
  const server = closing(await startServer({ env: { ES_HOSTS: cluster.url } }));
  const peer = closing(await startMonaco());
  const browser = closing(await launchBrowser(TYPING_FLAGS));
  const subjects = [
    searchpad(await Typist.open(browser, server.url), 5000),
    searchpad(await Typist.open(browser, server.url), 5),
    monaco(await Typist.open(browser, peer.url)),
  ];
  // Loads what comes on demand, and warms the script engine.
  for (const subject of subjects) await takeTurn(subject, '"dune"', 0, true);

  const results: Result[] = [];
  const all: Timings = [[], [], []];
  for (const { name, title, places } of CASES) {
    const timings: Timings = [[], [], []];
    for (const [round, place] of places.entries()) {
      for (const [index, subject] of subjects.entries()) {
        const timing = await takeTurn(subject, title, place, round === 1);
        timings[index]?.push(timing);
        all[index]?.push(timing);
      }
    }
    const work = `Keystroke to paint, p95, ${name}`;
    results.push(compare(work, timings, (turns) => percentile(keysOf(turns), 0.95)));
  }
  const processor = compare("Main-thread processor time a key, later work included", all, processorPerKey);
  return [...results, { ...processor, target: "", isMet: undefined }];
};
