import { describe, expect, test, vi } from "vitest";
import { matchTabs, parseWorkspace } from "../../../core/sharing/workspace.ts";
import { mergeWorkspace, saveImport } from "../../../web/features/files/import.ts";
import { Collection } from "../../../web/storage/collection.ts";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

const TABS = 100;
const manyTabs = (count = TABS) =>
  Array.from({ length: count }, (_, index) => ({
    title: `Tab ${index}`,
    text: `GET ${index}`,
    variables: [{ name: "index", value: `${index}` }],
  }));
const workspaceWith = (fields) =>
  parseWorkspace(JSON.stringify({ format: "searchpad-workspace", version: 1, tabs: [], ...fields }));

/** Counts how often the keys of localStorage are listed. */
function watchListings() {
  const ownKeys = vi.fn(Reflect.ownKeys);
  vi.stubGlobal("localStorage", new Proxy(localStorage, { ownKeys }));
  return ownKeys;
}

function refuseText(text) {
  const put = IDBObjectStore.prototype.put;
  vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (record, key) {
    if (record.value === text) throw new DOMException("Refused.", "QuotaExceededError");
    return put.call(this, record, key);
  });
}

describe("the journal is listed a few times, however many records there are,", () => {
  test("to write it, replay it and clear it", async () => {
    const listings = watchListings();
    const page = await openWindow();
    page.tabs.add(manyTabs());
    await page.closeAbruptly();
    const journal = { ...localStorage };
    const next = await openWindow();
    await next.save();
    expect(next.texts()).toHaveLength(TABS + 1);
    expect(Object.keys(localStorage)).toEqual([]);

    Object.assign(localStorage, journal);
    expect((await openWindow()).texts()).toHaveLength(TABS + 1);
    expect(Object.keys(localStorage)).toEqual([]);
    expect(listings.mock.calls.length).toBeLessThan(30);
  });

  test("when one record does not fit in the database", async () => {
    const page = await openWindow();
    const listings = watchListings();
    refuseText("GET 7");
    page.tabs.add(manyTabs());
    expect(await page.save()).toBe(false);
    expect(Object.values(localStorage).map((item) => JSON.parse(item).value)).toEqual(["GET 7"]);
    expect(listings.mock.calls.length).toBeLessThan(5);
  });

  test("when another window writes it", async () => {
    await (await openWindow()).save();
    const listings = watchListings();
    for (const { title } of manyTabs()) {
      const item = { key: `searchpad:journal:1:[["texts","${title}"],null]`, newValue: "{}" };
      window.dispatchEvent(Object.assign(new Event("storage"), item));
    }
    vi.advanceTimersByTime(1000);
    expect(listings).toHaveBeenCalledTimes(["texts", "tabs", "preferences"].length);
  });
});

test("a save that is slow but moving does not count as blocked", async () => {
  const page = await openWindow();
  const put = IDBObjectStore.prototype.put;
  vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (record, key) {
    vi.advanceTimersByTime(100);
    return put.call(this, record, key);
  });
  const setItem = vi.spyOn(Object.getPrototypeOf(localStorage), "setItem");
  page.tabs.add(manyTabs());
  expect(await page.save()).toBe(true);
  expect(setItem.mock.calls.filter(([key]) => key.includes("journal"))).toEqual([]);
});

test("matching imported tabs reads each tab a few times", () => {
  let reads = 0;
  const present = manyTabs(1000).map(({ text }) => ({
    title: "Tab",
    get text() {
      reads += 1;
      return text;
    },
  }));
  const incoming = manyTabs(1000).map((tab) => ({ ...tab, title: "Tab" }));
  expect(matchTabs(incoming.reverse(), present).size).toBe(1000);
  expect(reads).toBeLessThanOrEqual(2000);
});

describe("a workspace import", () => {
  async function openImporter() {
    const page = await openWindow();
    await page.variables.load();
    return page;
  }

  test("lists the stored variables a few times, and so does reading them back", async () => {
    const page = await openImporter();
    const listings = vi.spyOn(Collection.prototype, "ids");
    await mergeWorkspace(page, workspaceWith({ tabs: manyTabs() }));
    const kept = page.tabs.opened.value.slice(1).map(({ id }) => page.variables.list(id));
    expect(kept).toMatchObject(manyTabs().map(({ variables }) => variables));
    expect(listings.mock.calls.length).toBeLessThan(30);
  });

  test("is in the database when it says Imported", async () => {
    const page = await openImporter();
    expect(await mergeWorkspace(page, workspaceWith({ tabs: manyTabs(3) }))).toBe("Imported 3 tabs.");
    expect((await openWindow()).texts()).toHaveLength(4);
  });

  test("is in the journal while it waits for the database", async () => {
    const page = await openImporter();
    page.tabs.add(manyTabs(3));
    const saving = saveImport(page);
    expect(Object.values(localStorage).join()).toContain("GET 2");
    expect(await saving).toBe(true);
    expect(Object.keys(localStorage)).toEqual([]);
  });

  test("says so when it could not be saved", async () => {
    const page = await openImporter();
    refuseText("GET 1");
    expect(await mergeWorkspace(page, workspaceWith({ tabs: manyTabs(3) }))).toBe(
      "Opened 3 tabs, not saved yet.",
    );
    expect(page.notices.list.value).toMatchObject([
      { kind: "error", message: expect.stringMatching(/not saved it/) },
    ]);
  });

  test("keeps what a history entry says of its outcome", () => {
    const history = [
      { title: "POST _bulk", status: 200, label: "2 failed", tone: "danger", milliseconds: 1, time: 1 },
    ];
    expect(workspaceWith({ history }).history).toEqual(history);
  });
});
