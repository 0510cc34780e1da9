import * as fc from "fast-check";
import { openDB } from "idb";
import { describe, expect, test, vi } from "vitest";
import { newProfile, openWindow, TOUR, useProfile, withDatabase } from "../../support/profile.ts";

useProfile();

async function twoWindows() {
  const windows = [await openWindow(), await openWindow()];
  for (const page of [...windows, ...windows]) await page.deliver();
  return windows;
}

function setAsideRecords() {
  return withDatabase((database) => database.getAll("setAside"));
}

function refuse(name) {
  return () => {
    throw new DOMException("Refused.", name);
  };
}

describe("a page that closes before its write", () => {
  test("gets back its edits, new tabs and closings", async () => {
    const page = await openWindow();
    const blank = page.tabs.open({ text: "" });
    await page.save();
    page.tabs.close(blank);
    page.type("last keystroke");
    page.tabs.open({ title: "New", text: "new" });
    await page.closeAbruptly();
    const next = await openWindow();
    expect(next.titles()).toEqual(["Tour", "New"]);
    expect(next.texts()).toEqual(["last keystroke", "new"]);
    await next.save();
    expect(Object.keys(localStorage)).toEqual([]);
    expect((await openWindow()).texts()).toEqual(["last keystroke", "new"]);
  });

  test("a journal that was saved after all does not undo later edits", async () => {
    const page = await openWindow();
    page.type("old");
    page.fire("visibilitychange");
    const journal = { ...localStorage };
    expect(Object.values(journal).join()).toContain("old");
    await page.save();
    const next = await openWindow();
    next.type("new");
    await next.save();
    Object.assign(localStorage, journal);
    expect((await openWindow()).texts()).toEqual(["new"]);
  });

  test("asks before leaving only when the journal cannot take the text", async () => {
    const page = await openWindow();
    page.type("fits");
    expect(page.fire("beforeunload")).toBe(true);
    vi.spyOn(Object.getPrototypeOf(localStorage), "setItem").mockImplementation(refuse("QuotaExceededError"));
    page.type("does not fit");
    expect(page.fire("beforeunload")).toBe(false);
    await page.save();
    expect(page.fire("beforeunload")).toBe(true);
  });
});

describe("two windows", () => {
  test("follow each other, and an editor's echo is not an edit", async () => {
    const [left, right] = await twoWindows();
    const listener = vi.fn((id, text) => right.tabs.edit(id, () => text));
    right.tabs.onReplaced(listener);
    left.type("one");
    left.tabs.open({ text: "added" });
    await left.save();
    left.tabs.edit("tour", () => "one two");
    await right.deliver();
    expect(listener).toHaveBeenCalledWith("tour", "one");
    expect(right.tabs.active.value.id).toBe("tour");
    await left.save();
    await right.deliver();
    expect(right.texts()).toEqual(["one two", "added"]);
  });

  test("keep both sides of a conflict, and say so", async () => {
    const [left, right] = await twoWindows();
    left.type("left");
    right.type("right");
    await left.save();
    await right.deliver();
    await left.deliver();
    for (const page of [left, right]) {
      expect(page.texts()).toEqual(["right", "left"]);
      expect(page.titles()).toEqual(["Tour", "Tour (conflicting copy)"]);
    }
    expect(right.notices.list.value[0].message).toContain("Tour (conflicting copy)");
  });

  test("renaming in one and typing in the other is no conflict", async () => {
    const [left, right] = await twoWindows();
    left.tabs.rename("tour", "Mine");
    right.type("typed");
    await Promise.all([left.save(), right.save()]);
    await left.deliver();
    expect([left.titles(), left.texts()]).toEqual([["Mine"], ["typed"]]);
  });

  test.each(["closing", "typing"])(
    "closing a blank tab spares text typed elsewhere, %s first",
    async (first) => {
      const [left, right] = await twoWindows();
      left.type("");
      await left.save();
      await right.deliver();
      left.tabs.close("tour");
      right.type("typed");
      for (const page of first === "closing" ? [left, right] : [right, left]) await page.save();
      expect((await openWindow()).texts()).toContain("typed");
    },
  );

  test("no order of typing, saving, hiding and closing loses a word", async () => {
    const actions = fc.constantFrom("type", "type", "type", "save", "deliver", "hide", "close", "next");
    const steps = fc.array(fc.tuple(fc.nat(2), actions), { minLength: 10, maxLength: 40 });
    const property = fc.asyncProperty(steps, async (script) => {
      newProfile();
      const windows = [await openWindow(), await openWindow(), await openWindow()];
      const words = [];
      for (const [index, action] of script) {
        const page = windows[index];
        if (action === "type") {
          words.push(`<${words.length}>`);
          page.type(page.tabs.active.value.text + words.at(-1));
        }
        if (action === "next") page.tabs.activate(page.tabs.opened.value.at(-1).id);
        if (action === "save") await page.save();
        if (action === "deliver") await page.deliver();
        if (action === "hide") page.fire("visibilitychange");
        if (action !== "close") continue;
        await page.closeAbruptly();
        windows[index] = await openWindow();
      }
      for (const page of windows) await page.closeAbruptly();
      await (await openWindow()).save();
      const everything = (await openWindow()).texts().join();
      expect(words.filter((word) => !everything.includes(word))).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe("damage", () => {
  test.each([[null], ["text"], [{ value: 7, stamps: [] }], [{ value: "precious", stamps: "?" }]])(
    "the record %j is set aside and the rest opens",
    async (content) => {
      const page = await openWindow();
      page.tabs.open({ text: "healthy" });
      await page.save();
      await withDatabase((database) => database.put("records", content, ["texts", "tour"]));
      const next = await openWindow();
      expect(next.texts()).toEqual(["healthy"]);
      expect(next.storage.warning.value).toContain("set aside");
      expect(await setAsideRecords()).toMatchObject([{ key: ["texts", "tour"], content }]);
      expect((await openWindow()).storage.warning.value).toBeUndefined();
    },
  );

  test("a tab with damaged details keeps its text", async () => {
    await (await openWindow()).save();
    await withDatabase((database) => database.put("records", { value: {}, stamps: [] }, ["tabs", "tour"]));
    const page = await openWindow();
    expect([page.titles(), page.texts()]).toEqual([["Recovered"], [TOUR]]);
  });

  test("a damaged journal item is set aside", async () => {
    await (await openWindow()).save();
    localStorage.setItem('searchpad:journal:1:[["texts","tour"],null]', '{"value":"cut sh');
    const page = await openWindow();
    expect(page.texts()).toEqual([TOUR]);
    expect(await setAsideRecords()).toMatchObject([{ content: '{"value":"cut sh' }]);
  });
});

describe("failing storage", () => {
  test("full: says so, saves what fits, and catches up when there is room", async () => {
    const page = await openWindow();
    const put = IDBObjectStore.prototype.put;
    const full = vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (record, key) {
      return record.value === "huge" ? refuse("QuotaExceededError")() : put.call(this, record, key);
    });
    page.tabs.open({ text: "huge" });
    page.tabs.open({ text: "small" });
    await page.save();
    expect(page.storage.warning.value).toContain("full");
    expect(Object.values(localStorage).map((item) => JSON.parse(item).value)).toEqual(["huge"]);
    full.mockRestore();
    await page.save();
    expect(page.storage.warning.value).toBeUndefined();
    expect(Object.keys(localStorage)).toEqual([]);
    expect((await openWindow()).texts()).toEqual([TOUR, "huge", "small"]);
  });

  test("no IndexedDB: says so, and the journal carries the text over a reload", async () => {
    vi.stubGlobal("indexedDB", undefined);
    const page = await openWindow();
    expect(page.storage.warning.value).toContain("unavailable");
    page.type("typed");
    await page.save();
    expect((await openWindow()).texts()).toEqual(["typed"]);
  });

  test("no storage at all: the page works", async () => {
    vi.spyOn(indexedDB, "open").mockImplementation(refuse("SecurityError"));
    vi.stubGlobal("localStorage", null);
    const page = await openWindow({ session: null });
    page.tabs.open({ text: "typed" });
    await page.save();
    expect(page.texts()).toEqual([TOUR, "typed"]);
    expect(page.storage.warning.value).toContain("unavailable");
    expect(page.fire("beforeunload")).toBe(false);
  });

  test("blocked: the page opens anyway, and saves later", async () => {
    const holder = await openDB("searchpad", 1);
    indexedDB.deleteDatabase("searchpad");
    const opened = vi.spyOn(indexedDB, "open");
    const opening = openWindow();
    while (opened.mock.calls.length === 0) await new Promise(setImmediate);
    vi.advanceTimersByTime(5000);
    const page = await opening;
    expect(page.storage.warning.value).toContain("blocked");
    page.type("typed");
    holder.close();
    await page.save();
    expect(page.storage.warning.value).toBeUndefined();
    expect((await openWindow()).texts()).toEqual(["typed"]);
  });

  test("a newer version may upgrade, and its database is left alone", async () => {
    const page = await openWindow();
    await page.save();
    const contents = () => withDatabase((database) => database.getAll("records"), 2);
    const before = await contents();
    page.type("typed in the old page");
    await page.save();
    const next = await openWindow();
    await next.save();
    expect(page.storage.warning.value).toContain("newer version");
    expect(next.storage.warning.value).toContain("newer version");
    expect(next.texts()).toEqual(["typed in the old page"]);
    expect(await contents()).toEqual(before);
  });
});
