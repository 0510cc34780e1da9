import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseWorkspace } from "../../../core/sharing/workspace.ts";
import { readWorkspace } from "../../../web/features/files/export.ts";
import { mergeWorkspace } from "../../../web/features/files/import.ts";
import { openWindow, useProfile, withDatabase } from "../../support/profile.ts";

useProfile();

const RELEASED = readFileSync(new URL("../../fixtures/workspace-version-1.json", import.meta.url), "utf8");

/** Every released setting under its released key, with a value that is not its default. */
const SETTINGS = {
  fontSize: 17,
  theme: "dark",
  lineWrap: false,
  tripleQuotes: false,
  shortcutsEnabled: false,
  stopOnFailure: true,
  confirmDestructive: false,
  recordHistory: false,
  suggestIndices: false,
  suggestFields: false,
  suggestDataStreams: false,
  suggestTemplates: false,
  pollNames: false,
};

async function importAndExport(text) {
  const page = await openWindow();
  await page.variables.load();
  await mergeWorkspace(page, parseWorkspace(text));
  return JSON.parse(JSON.stringify(await readWorkspace(page)));
}

test("a released workspace file is exported again with the same keys and values", async () => {
  const released = JSON.parse(RELEASED);
  const exported = await importAndExport(RELEASED);
  expect(Object.keys(exported)).toEqual(Object.keys(released));
  expect(exported).toMatchObject({ format: "searchpad-workspace", version: 1, settings: released.settings });
  // The first tab is the tour.
  expect(exported.tabs.slice(1)).toEqual(released.tabs);
  expect(exported.variables).toEqual(released.variables);
  expect(exported.history).toEqual(released.history);
});

test("every released setting keeps its key in the workspace file and in browser storage", async () => {
  const exported = await importAndExport(JSON.stringify({ ...JSON.parse(RELEASED), settings: SETTINGS }));
  expect(exported.settings).toMatchObject(SETTINGS);
  await withDatabase(async (database) => {
    for (const [key, value] of Object.entries(SETTINGS)) {
      expect(await database.get("records", ["preferences", key]), key).toMatchObject({ value });
    }
  });
});
