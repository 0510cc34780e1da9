import { randomBytes } from "node:crypto";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { editor, editorText, open, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";
import { savedFile } from "../support/tabs.ts";

const server = useRecordedPage();

async function anotherWindow(page: Page) {
  const other = await page.context().newPage();
  await other.goto(server.url);
  await editor(other).waitFor();
  return other;
}

/** A page of the same origin that is not Searchpad, with the database open as `database`. */
async function inspector(page: Page, version = 1) {
  const other = await page.context().newPage();
  await other.goto(`${server.url}/theme.js`);
  await other.evaluate(async (version) => {
    globalThis.resultOf = (request) =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    globalThis.database = await resultOf(indexedDB.open("searchpad", version));
  }, version);
  return {
    page: other,
    all: (store = "records") =>
      other.evaluate((name) => resultOf(database.transaction(name).objectStore(name).getAll()), store),
    /** Keeps every other page's transaction waiting, as a slow disk would. */
    hold: () =>
      other.evaluate(async () => {
        const records = database.transaction("records", "readwrite").objectStore("records");
        globalThis.isHeld = true;
        const spin = () => isHeld && records.count().addEventListener("success", spin);
        await resultOf(records.count());
        spin();
      }),
    release: () => other.evaluate("isHeld = false"),
  };
}

async function saved(page: Page, text: string) {
  const store = await inspector(page);
  await expect.poll(async () => (await store.all()).some(({ value }) => value === text)).toBe(true);
  return store;
}

async function reload(page: Page) {
  await page.reload();
  await editor(page).waitFor();
}

async function everyText(page: Page) {
  const texts = [];
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click({ position: { x: 8, y: 8 } });
    texts.push(await editorText(page));
  }
  return texts;
}

async function offeredExport(page: Page) {
  const file = await savedFile(page, () => page.getByRole("button", { name: "Export workspace" }).click());
  return JSON.parse(file.text);
}

describe("right after a keystroke", () => {
  test("a reload loses nothing and makes no copy", async () => {
    const page = await open(server.url);
    await setEditorText(page, "# ");
    for (const key of "abcde") {
      await editor(page).press("ControlOrMeta+End");
      await page.keyboard.press(key);
      await reload(page);
    }
    expect(await everyText(page)).toEqual(["# abcde"]);
  });

  test("a close loses nothing, even when the database never gets the write", async () => {
    const page = await open(server.url);
    await setEditorText(page, "# saved");
    const store = await saved(page, "# saved");
    await store.hold();
    await page.keyboard.type(" and typed");
    await page.close();
    await store.release();
    expect(await store.all()).not.toContainEqual(expect.objectContaining({ value: "# saved and typed" }));
    const next = await anotherWindow(page);
    await expect.poll(() => everyText(next)).toEqual(["# saved and typed"]);
  });

  test("a reload keeps a 50,000-line document", async () => {
    const page = await open(server.url);
    const text = 'GET books/_search\n{\n  "size": 1\n}\n\n'.repeat(10_000);
    await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
    await editor(page).press("ControlOrMeta+a");
    await page.keyboard.press("ControlOrMeta+v");
    await expect.poll(async () => (await editorText(page)).length).toBe(text.length);
    await page.keyboard.press("#");
    await reload(page);
    expect((await editorText(page)) === `${text}#`).toBe(true);
  });
});

describe("two browser tabs", () => {
  test("follow each other's edits and tabs, each staying on its own", async () => {
    const left = await open(server.url);
    const right = await anotherWindow(left);
    await setEditorText(left, "# left");
    await expect.poll(() => editorText(right)).toBe("# left");
    await setEditorText(right, "# right");
    await expect.poll(() => editorText(left)).toBe("# right");
    await right.getByRole("button", { name: "New tab" }).click();
    await setEditorText(right, "# second");
    await saved(right, "# second");
    await reload(left);
    expect(await editorText(left)).toBe("# right");
    expect(await everyText(left)).toEqual(["# right", "# second"]);
  });

  test("keep both texts when they change one tab at once", async () => {
    const left = await open(server.url);
    const right = await anotherWindow(left);
    const store = await inspector(left);
    await store.hold();
    await setEditorText(left, "# left");
    await setEditorText(right, "# right");
    await store.release();
    for (const page of [left, right]) {
      await page.getByRole("tab", { name: "conflicting copy" }).waitFor();
      await expect.poll(async () => (await everyText(page)).sort()).toEqual(["# left", "# right"]);
    }
  });

  test("the one that stays open picks up the last keystrokes of one that closed", async () => {
    const left = await open(server.url);
    const right = await anotherWindow(left);
    const store = await inspector(left);
    await store.hold();
    await setEditorText(left, "# last words");
    await left.close();
    await store.release();
    await expect.poll(() => editorText(right)).toBe("# last words");
  });
});

test("a closed tab's text is kept, and the tour does not come back", async () => {
  const page = await open(server.url);
  await setEditorText(page, "# closed");
  await page.getByRole("tab").press("Delete");
  await reload(page);
  expect(await everyText(page)).toEqual([""]);
  await saved(page, "# closed");
});

test("a corrupt record is set aside and the rest opens", async () => {
  const page = await open(server.url);
  await page.getByRole("button", { name: "New tab" }).click();
  await setEditorText(page, "# healthy");
  const store = await saved(page, "# healthy");
  await store.page.evaluate(() =>
    resultOf(database.transaction("records", "readwrite").objectStore("records").put(7, ["texts", "tour"])),
  );
  await reload(page);
  await page.getByText("A damaged record was set aside").waitFor();
  expect(await everyText(page)).toEqual(["# healthy"]);
  expect(await store.all("setAside")).toMatchObject([{ key: ["texts", "tour"], content: 7 }]);
});

test("the export has the records set aside on any visit, but no delete token", async () => {
  const page = await open(server.url);
  await setEditorText(page, "# healthy");
  const store = await saved(page, "# healthy");
  await store.page.evaluate(async () => {
    const transaction = database.transaction(["records", "setAside"], "readwrite");
    const earlier = transaction.objectStore("setAside");
    earlier.add({ key: ["texts", "old"], content: { value: "# earlier" }, time: 1 });
    earlier.add({ key: ["shares", "a"], content: { deleteToken: "secret" }, time: 1 });
    earlier.add({ key: 'searchpad:journal:1:[["shares","b"],null]', content: "secret", time: 1 });
    localStorage.setItem('searchpad:journal:1:[["texts","cut"],null]', '{"value":"# cut');
    const records = transaction.objectStore("records");
    records.put({ value: { deleteToken: "secret", createdAt: 1 }, stamps: [] }, ["shares", "c"]);
    await resultOf(records.put({ value: "# bad stamps", stamps: 5n }, ["texts", "new"]));
  });
  await reload(page);
  const workspace = await offeredExport(page);
  expect(workspace.setAside.map(({ content }) => content.value ?? content).sort()).toEqual([
    "# bad stamps",
    "# earlier",
    '{"value":"# cut',
  ]);
  expect(JSON.stringify(workspace)).not.toContain("secret");
});

describe("failing storage", () => {
  test("full: the page says so, survives a reload, and saves once there is room", async () => {
    const first = await open(server.url, { isFirstVisit: true });
    // Chromium remembers for a while how much room a site has, so this takes a site that has stored nothing.
    const origin = server.url.replace("127.0.0.1", "localhost");
    const session = await first.context().newCDPSession(first);
    await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
    const page = await first.context().newPage();
    await page.goto(origin);
    const text = `# ${randomBytes(20_000).toString("hex")}`;
    await setEditorText(page, text);
    const warning = page.getByText("Browser storage is full");
    await warning.waitFor();
    expect((await offeredExport(page)).tabs).toMatchObject([{ text }]);
    await reload(page);
    expect(await everyText(page)).toEqual([text]);
    await warning.waitFor();
    await session.send("Storage.overrideQuotaForOrigin", { origin });
    await warning.waitFor({ state: "hidden" });
    await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(0);
    await reload(page);
    expect(await everyText(page)).toEqual([text]);
  });

  test("denied: the page works, says so, exports even offline, and asks before leaving", async () => {
    const page = await open(server.url, { isFirstVisit: true });
    await page.addInitScript(() => {
      for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
        Object.defineProperty(window, name, {
          get() {
            throw new DOMException("Access is denied.", "SecurityError");
          },
        });
      }
    });
    await reload(page);
    await page.getByText("Browser storage is unavailable").waitFor();
    await page.getByRole("button", { name: "New tab" }).click();
    await setEditorText(page, "# only here");
    await page.context().setOffline(true);
    expect((await offeredExport(page)).tabs).toMatchObject([{ title: "Tour" }, { text: "# only here" }]);
    const asked = page.waitForEvent("dialog");
    await page.close({ runBeforeUnload: true });
    expect((await asked).type()).toBe("beforeunload");
    await (await asked).dismiss();
    expect(await editorText(page)).toBe("# only here");
  });

  test("blocked: the page opens, says so, and saves once it is free", async () => {
    const page = await open(server.url);
    const store = await inspector(page);
    await store.page.evaluate(() => void indexedDB.deleteDatabase("searchpad"));
    await reload(page);
    const warning = page.getByText("Browser storage is blocked");
    await warning.waitFor();
    await setEditorText(page, "# meanwhile");
    await store.page.close();
    await warning.waitFor({ state: "hidden" });
    await saved(page, "# meanwhile");
  });

  test("held by another page: the stored tabs join what was typed meanwhile", async () => {
    const page = await open(server.url);
    await setEditorText(page, "# stored");
    const store = await saved(page, "# stored");
    await store.hold();
    await reload(page);
    await page.getByText("Browser storage is blocked").waitFor();
    await setEditorText(page, "# meanwhile");
    expect((await offeredExport(page)).tabs).toMatchObject([{ text: "# meanwhile" }]);
    await page.getByText("the export has only what this page has open").waitFor();
    await store.release();
    await page.getByRole("tab", { name: "Tour" }).waitFor();
    expect(await editorText(page)).toBe("# meanwhile");
    expect((await everyText(page)).sort()).toEqual(["# meanwhile", "# stored"]);
  });

  test("a newer version's database is left as it is", async () => {
    const page = await open(server.url);
    await setEditorText(page, "# saved");
    await (await saved(page, "# saved")).page.close();
    const newer = await inspector(page, 2);
    const before = await newer.all();
    await setEditorText(page, "# typed in the old page");
    await page.getByText("newer version of Searchpad").waitFor();
    await reload(page);
    await page.getByText("newer version of Searchpad").waitFor();
    expect(await editorText(page)).toBe("# typed in the old page");
    expect(await newer.all()).toEqual(before);
  });
});
