import { expect, test } from "vitest";
import { openWindow, useProfile, withDatabase } from "../../support/profile.ts";

useProfile();

async function openRecording() {
  const page = await openWindow();
  async function entries() {
    await page.history.load();
    return page.history.rows.value.map(({ id: _, ...entry }) => entry);
  }
  return {
    ...page,
    entries,
    send: (text, time = 1) =>
      page.history.record({ text, host: "h", time })({ status: 200, milliseconds: 1 }),
    sent: async () => (await entries()).map(({ text }) => text),
  };
}

const storedCount = () =>
  withDatabase((database) => database.count("records", IDBKeyRange.bound(["history"], ["history", []])));

test("of 5,000 requests in one millisecond the last 500 stay, in order", async () => {
  const page = await openRecording();
  for (let count = 1; count <= 5000; count++) {
    page.send(`GET ${count}`);
    if (count % 1000 === 0) await page.save();
  }
  await page.save();
  expect(await storedCount()).toBe(500);
  const latest = Array.from({ length: 500 }, (_, index) => `GET ${5000 - index}`);
  expect(await (await openRecording()).sent()).toEqual(latest);
});

test("two windows that record at once agree on the latest 500", async () => {
  const windows = [await openRecording(), await openRecording()];
  for (let time = 1; time <= 700; time++) windows[time % 2].send(`GET ${time}`, time);
  for (let round = 0; round < 3; round++) for (const page of windows) await page.deliver();
  const latest = Array.from({ length: 500 }, (_, index) => `GET ${700 - index}`);
  for (const page of windows) expect(await page.sent()).toEqual(latest);
  expect(await storedCount()).toBe(500);
});

test("a request is stored before it ends, and its ending changes the same entry", async () => {
  const page = await openRecording();
  const end = page.history.record({ text: "POST _bulk", host: "sandbox", time: 1 });
  await page.history.save();
  expect(await (await openRecording()).entries()).toMatchObject([{ label: "Outcome unknown" }]);
  const ending = { status: 200, label: "Cut off", tone: "danger", milliseconds: 7 };
  end(ending);
  await page.save();
  expect(await (await openRecording()).entries()).toMatchObject([{ text: "POST _bulk", ...ending }]);
});

test("a request that ends after History was cleared does not come back", async () => {
  const page = await openRecording();
  const end = page.history.record({ text: "GET a", time: 1 });
  await page.history.clear();
  end({ status: 200, milliseconds: 1 });
  expect(await page.sent()).toEqual([]);
});

test("history is not read until it is needed", async () => {
  const first = await openRecording();
  first.send("GET a");
  await first.save();
  const next = await openRecording();
  await next.save();
  expect(next.history.rows.value).toEqual([]);
  expect(await next.sent()).toEqual(["GET a"]);
});

test("a long request is kept whole or not at all, and the oldest give way", async () => {
  const page = await openRecording();
  const ofLength = (length) => `${'POST a\n{"s":"'.padEnd(length - 2, "x")}"}`;
  page.send(ofLength(20_000));
  for (let count = 0; count < 21; count++) page.send(ofLength(1_000_000));
  page.send(ofLength(1_000_001));
  const entries = await page.entries();
  expect(entries.map(({ text }) => text?.length)).toEqual([
    undefined,
    ...Array(20).fill(1_000_000),
    undefined,
    20_000,
  ]);
  expect(new Set(entries.map(({ title }) => title))).toEqual(new Set(["POST a"]));
});

test("an import adds only what is new, without credentials", async () => {
  const page = await openRecording();
  page.send("GET a", 5);
  const added = { text: "GET b\nAuthorization: s3cret", title: "GET b", milliseconds: 1, time: 2 };
  await page.history.import([...(await page.entries()), added]);
  expect(await page.sent()).toEqual(["GET a", "GET b\n/* Authorization: not stored */"]);
});

test("an import fills the room that is left with its latest entries, and pushes none out", async () => {
  const page = await openRecording();
  for (let count = 0; count < 498; count++) page.send("GET mine");
  const entries = [2, 4, 3].map((time) => ({ text: `GET ${time}`, title: "GET", milliseconds: 1, time }));
  expect(await page.history.import(entries)).toEqual({ added: 2, leftOut: 1 });
  expect(await page.sent()).toEqual(["GET 4", "GET 3", ...Array(498).fill("GET mine")]);
});
