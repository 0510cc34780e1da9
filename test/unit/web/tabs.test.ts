import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { openOwnShares } from "../../../web/features/sharing/shares.ts";
import fixture from "../../fixtures/storage-format-1.json";
import { openWindow, TOUR, useProfile, withDatabase } from "../../support/profile.ts";

useProfile();

describe("tabs", () => {
  test("the tour opens on a first visit only", async () => {
    const first = await openWindow();
    expect(first.texts()).toEqual([TOUR]);
    first.type("");
    first.tabs.close(first.tabs.active.value.id);
    await first.save();
    expect((await openWindow()).texts()).toEqual([""]);
  });

  test("order, titles, text and the active tab come back", async () => {
    const page = await openWindow();
    const id = page.tabs.open({ text: "one" });
    page.tabs.open({ title: "From a link", text: "two \ud800\r\n" });
    page.tabs.rename(id, " Mine ");
    page.tabs.activate(id);
    await page.save();
    const next = await openWindow();
    expect(next.titles()).toEqual(["Tour", "Mine", "From a link"]);
    expect(next.texts()).toEqual([TOUR, "one", "two \ud800\r\n"]);
    expect(next.tabs.active.value.id).toBe(id);
    expect(next.storage.warning.value).toBeUndefined();
  });

  test("a keystroke reads no text and wakes nobody, and is saved shortly after", async () => {
    const page = await openWindow();
    await page.save();
    const before = page.tabs.opened.value;
    const read = vi.fn(() => "typed");
    for (let count = 0; count < 100; count++) page.tabs.edit(before[0].id, read);
    expect(read).not.toHaveBeenCalled();
    expect(page.tabs.opened.value).toBe(before);
    vi.advanceTimersByTime(200);
    vi.useRealTimers();
    await expect
      .poll(() => withDatabase((database) => database.get("records", ["texts", "tour"])))
      .toMatchObject({ value: "typed" });
    expect(before[0].text).toBe("typed");
    expect(read).toHaveBeenCalledOnce();
  });

  test("closing activates the neighbour and keeps the text for a later visit", async () => {
    const page = await openWindow();
    const middle = page.tabs.open({ text: "" });
    page.type("typed just before closing");
    page.tabs.open({ text: "last" });
    page.tabs.activate(middle);
    page.tabs.close(middle);
    expect(page.tabs.active.value.text).toBe("last");
    await page.save();
    const next = await openWindow();
    expect(next.texts()).toEqual([TOUR, "last"]);
    next.tabs.reopen();
    expect(next.texts()).toEqual([TOUR, "typed just before closing", "last"]);
    expect(next.tabs.active.value.id).toBe(middle);
  });

  test("tabs go where they are moved, even once the gap between two positions is used up", async () => {
    const page = await openWindow();
    for (const title of ["b", "c", "d"]) page.tabs.open({ title, text: title });
    const expected = page.titles();
    const moves = [[0, 3], [3, 0], [1, 2], ...Array(120).fill([2, 1])];
    for (const [from, to] of moves) {
      page.tabs.move(page.tabs.opened.value[from].id, to);
      expected.splice(to, 0, ...expected.splice(from, 1));
      expect(page.titles()).toEqual(expected);
    }
    page.tabs.move(page.tabs.opened.value[0].id, -1);
    page.tabs.move(page.tabs.opened.value[0].id, 4);
    await page.save();
    expect((await openWindow()).titles()).toEqual(expected);
  });

  test("the next and previous tabs wrap around", async () => {
    const page = await openWindow();
    for (const title of ["b", "c"]) page.tabs.open({ title, text: title });
    const visited = [1, 1, -1, -1].map((step) => {
      page.tabs.activateNeighbour(step);
      return page.tabs.active.value.title;
    });
    expect(visited).toEqual(["Tour", "b", "Tour", "c"]);
  });

  test("the latest 200 closed tabs are kept, and no blank one", async () => {
    const page = await openWindow();
    for (let number = 1; number <= 202; number++) page.tabs.close(page.tabs.open({ text: `${number}` }));
    page.tabs.close(page.tabs.open({ text: " \n" }));
    await page.save();
    const closed = (await openWindow()).tabs.closed.value.map(({ text }) => text);
    expect([closed.length, closed[0], closed.at(-1)]).toEqual([200, "202", "3"]);
  });
});

describe("preferences", () => {
  test("are stored, shared live, and fall back when they do not fit", async () => {
    const page = await openWindow();
    let early = { value: 0 };
    const other = await openWindow({
      beforeLoad: (state) => (early = state.preferences.shared("size", 14, v.number())),
    });
    page.preferences.shared("size", 14, v.number()).value = 18;
    await page.save();
    await other.deliver();
    expect(early.value).toBe(18);
    const next = await openWindow();
    expect(next.preferences.shared("size", 14, v.number()).value).toBe(18);
    expect(next.preferences.shared("size", "small", v.string()).value).toBe("small");
  });

  test("can be cleared", async () => {
    const declare = (state) => state.preferences.shared("name", undefined, v.optional(v.string()));
    const page = await openWindow();
    const name = declare(page);
    name.value = "set";
    await page.save();
    name.value = undefined;
    await page.save();
    expect(declare(await openWindow()).value).toBeUndefined();
  });

  test("a window's own choice is not changed by another window, even across a reload", async () => {
    const declare = (state) => state.preferences.perWindow("host", "", v.string());
    let host = { value: "unset" };
    const beforeLoad = (state) => (host = declare(state));
    const page = await openWindow({ beforeLoad });
    const other = await openWindow();
    declare(other).value = "production";
    await other.save();
    await page.deliver();
    expect(host.value).toBe("");
    await openWindow({ session: page.session, beforeLoad });
    expect(host.value).toBe("");
    await openWindow({ beforeLoad });
    expect(host.value).toBe("production");
  });
});

describe("the stored format", () => {
  test("format 1 opens", async () => {
    await withDatabase(async (database) => {
      for (const [key, record] of fixture.records) await database.put("records", record, key);
    }, fixture.version);
    Object.assign(localStorage, fixture.localStorage);
    const page = await openWindow();
    expect(page.tabs.opened.value.map(({ title, text }) => [title, text])).toEqual([
      ["Books", 'PUT bücher/_doc/1\n{"id": 9007199254740993}'],
      ["Books (conflicting copy)", "PUT bücher/_doc/2"],
      ["Tour", "GET /\nGET _cluster/health"],
    ]);
    expect(page.tabs.closed.value.map(({ text }) => text)).toEqual(["GET _cat/indices"]);
    expect(page.tabs.active.value.title).toBe("Tour");
    const ownShares = openOwnShares(page.storage);
    await ownShares.load();
    expect(ownShares.get("c3").deleteToken).toBe("token");
    expect(page.storage.warning.value).toBeUndefined();
  });

  test("fields and collections of a later release are kept", async () => {
    const later = { value: { title: "Shared", position: 1, variables: { index: "books" } }, stamps: [] };
    await withDatabase(async (database) => {
      await database.put("records", { value: "text", stamps: [] }, ["texts", "a"]);
      await database.put("records", later, ["tabs", "a"]);
      await database.put("records", "anything", ["later", "a"]);
    });
    const page = await openWindow();
    page.tabs.rename("a", "Renamed");
    await page.save();
    await withDatabase(async (database) => {
      expect((await database.get("records", ["tabs", "a"])).value).toEqual({
        ...later.value,
        title: "Renamed",
      });
      expect(await database.get("records", ["later", "a"])).toBe("anything");
    });
  });

  test("a new collection needs no upgrade, and two windows add to it at once", async () => {
    const declare = (state) => state.storage.collection("notes", v.looseObject({ note: v.string() }));
    const windows = [await openWindow(), await openWindow()];
    const [left, right] = windows.map(declare);
    left.set("a", { note: "left" });
    left.set("gone", { note: "removed" });
    right.set("b", { note: "right" });
    await windows[0].save();
    left.remove("gone");
    await Promise.all(windows.map((page) => page.save()));
    const reader = await openWindow();
    const notes = declare(reader);
    expect(declare(reader)).toBe(notes);
    await notes.load();
    expect(notes.ids().map((id) => notes.get(id).note)).toEqual(["left", "right"]);
  });
});
