import { expect, test, vi } from "vitest";
import { protectStorage } from "../../../web/features/settings/persistence.ts";
import { createId } from "../../../web/storage/collection.ts";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

const WEBKIT = "Mozilla/5.0 AppleWebKit/605.1.15 (KHTML, like Gecko)";
const CHROME = "Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36";
const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

async function visit(userAgent, { isInstalled = false } = {}) {
  const persist = vi.fn(async () => false);
  vi.stubGlobal("navigator", { userAgent, storage: { persist } });
  vi.stubGlobal("matchMedia", () => ({ matches: isInstalled }));
  const page = await openWindow();
  protectStorage(page, { isFirstVisit: page.isFirstVisit, onExport: () => {} });
  await page.save();
  async function work() {
    page.type(`GET ${createId()}`);
    await page.save();
    await page.save();
  }
  return { ...page, persist, work };
}

test("a browser that decides in silence is asked once there is work to keep", async () => {
  const page = await visit(CHROME);
  expect(page.persist).not.toHaveBeenCalled();
  await page.work();
  await page.work();
  expect(page.persist).toHaveBeenCalledOnce();
  expect(page.notices.list.value).toEqual([]);
});

test("Firefox, which prompts, is asked only once, after an edit on a return visit", async () => {
  const asked = [];
  for (let visits = 0; visits < 3; visits++) {
    const page = await visit(FIREFOX);
    expect(page.persist).not.toHaveBeenCalled();
    await page.work();
    asked.push(page.persist.mock.calls.length);
  }
  expect(asked).toEqual([0, 1, 0]);
});

test.each(["Version/18.0 Safari/605.1.15", "CriOS/140.0 Mobile/15E148", "FxiOS/140.0 Mobile/15E148"])(
  "%s warns of the seven days until that is dismissed",
  async (product) => {
    const first = await visit(`${WEBKIT} ${product}`);
    first.tabs.open({ text: "GET shared", link: "data:" });
    await first.save();
    expect(first.notices.list.value).toEqual([]);
    await first.work();
    expect(first.notices.list.value).toMatchObject([{ message: expect.stringContaining("seven days") }]);

    const second = await visit(`${WEBKIT} ${product}`);
    expect(second.notices.list.value).toHaveLength(1);
    second.notices.dismiss(second.notices.list.value[0]);
    await second.save();
    expect((await visit(`${WEBKIT} ${product}`)).notices.list.value).toEqual([]);
  },
);

test("a page on the Home Screen gets no warning", async () => {
  const page = await visit(WEBKIT, { isInstalled: true });
  await page.work();
  expect(page.notices.list.value).toEqual([]);
});
