import { expect, test } from "vitest";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

test("tabs go where they are moved, even once the gap between two positions is used up", async () => {
  const page = await openWindow();
  for (const title of ["b", "c", "d"]) page.openTab({ title, text: title });
  const expected = page.titles();
  const moves = [[0, 3], [3, 0], [1, 2], ...Array(120).fill([2, 1])];
  for (const [from, to] of moves) {
    page.moveTab(page.tabs.value[from].id, to);
    expected.splice(to, 0, ...expected.splice(from, 1));
    expect(page.titles()).toEqual(expected);
  }
  page.moveTab(page.tabs.value[0].id, -1);
  page.moveTab(page.tabs.value[0].id, 4);
  await page.save();
  expect((await openWindow()).titles()).toEqual(expected);
});
