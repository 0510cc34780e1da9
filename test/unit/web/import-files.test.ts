import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWorkspace } from "../../../web/features/files/export.ts";
import { importFiles } from "../../../web/features/files/import.ts";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

const RELEASED = readFileSync(new URL("../../fixtures/workspace-version-1.json", import.meta.url), "utf8");

async function openPage() {
  const page = await openWindow();
  await page.variables.load();
  return {
    ...page,
    /** Imports one file, and gives the newest notice. */
    async pick(name, content) {
      await importFiles(page, [new File([content], name)]);
      return page.notices.list.value.at(-1)?.message;
    },
    exported: async () => JSON.parse(JSON.stringify(await readWorkspace(page))),
  };
}

test("a workspace of version 1 imports whole, lasts, and a second import adds nothing", async () => {
  const first = await openPage();
  expect(await first.pick("w.json", RELEASED)).toBe(
    "Imported 3 tabs, 1 variable, 1 history entry and 2 settings.",
  );
  const page = await openPage();
  expect(await page.pick("w.json", Buffer.from(`\ufeff${RELEASED}`, "utf16le"))).toContain(
    "nothing new to add",
  );
  const { tabs, setAside: _, ...rest } = JSON.parse(RELEASED);
  const result = await page.exported();
  expect(result).toMatchObject(rest);
  expect(result.tabs.slice(1)).toEqual(tabs);
});

test("a workspace changes nothing that is there, and pushes nothing out of a full list", async () => {
  const page = await openPage();
  const many = (length, make) => Array.from({ length }, (_, index) => make(index + 1));
  const mine = {
    ...JSON.parse(RELEASED),
    tabs: [
      { title: "Health", text: "# mine" },
      ...many(200, (closedAt) => ({ title: "c", text: "c", closedAt })),
    ],
    variables: [{ name: "size", value: "5" }],
    history: many(500, (time) => ({ text: "GET /", title: "GET /", milliseconds: 1, time })),
    settings: { fontSize: 11, theme: "purple", unknown: 1 },
  };
  expect(await page.pick("mine.json", JSON.stringify(mine))).toBe(
    "Imported 201 tabs, 1 variable, 500 history entries and 1 setting.",
  );
  const before = await page.exported();
  expect(await page.pick("w.json", RELEASED)).toContain(
    "There was no room for 1 closed tab and 1 history entry.",
  );
  expect(page.titles()).toEqual(["Tour", "Health", "Cafés", "Health"]);
  const after = await page.exported();
  expect(after.tabs.toSpliced(2, 2)).toEqual(before.tabs);
  expect(after.history).toEqual(before.history);
  expect(after.variables.map(({ value }) => value)).toEqual(["5", "1.0"]);
  expect(after.settings).toMatchObject({ fontSize: 11, theme: "dark" });
});

test.each([
  ["damaged", () => RELEASED.replace('"1.0"', "1"), "damaged: variables.0.value should be string"],
  [
    "huge",
    () => new Uint8Array(50 * 1024 * 1024 + 1),
    "“huge” was not imported. It is too large: 51 MB, and the limit is 50 MB.",
  ],
])("a %s file imports nothing and says why", async (name, makeContent, message) => {
  const page = await openPage();
  expect(await page.pick(name, makeContent())).toContain(message);
  expect(page.titles()).toEqual(["Tour"]);
});
