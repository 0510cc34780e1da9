import { expect, test } from "vitest";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

async function openWithVariables() {
  const page = await openWindow();
  await page.variables.load();
  return {
    ...page,
    importVariables: (variables) => page.variables.import(new Map([[undefined, variables]])),
  };
}

test("a tab's own variables win there, outlast closing it, and go when it is discarded", async () => {
  const page = await openWithVariables();
  const first = page.tabs.active.value.id;
  page.importVariables([
    { name: "index", value: "mine" },
    { name: "size", value: "1" },
  ]);
  const shared = page.tabs.open({ text: "GET ${index}" });
  page.variables.setForTab(shared, { index: "theirs" });
  expect(page.variables.values.value).toEqual({ index: "theirs", size: "1" });
  page.tabs.activate(first);
  expect(page.variables.values.value).toEqual({ index: "mine", size: "1" });
  page.tabs.close(shared);
  await page.save();

  const next = await openWithVariables();
  next.tabs.reopen(shared);
  expect(next.variables.values.value.index).toBe("theirs");
  next.type("");
  next.tabs.close(shared);
  expect(next.variables.list(shared)).toEqual([]);
});

test("two windows that change one value at once keep both, and agree on which applies", async () => {
  const left = await openWithVariables();
  const id = left.variables.add({ name: "index", value: "" });
  await left.save();
  const right = await openWithVariables();
  left.variables.change(id, { value: "left" });
  right.variables.change(id, { value: "right" });
  for (const page of [left, right, left]) await page.deliver();
  for (const page of [left, right]) {
    expect(page.variables.list().map(({ value }) => value)).toEqual(["right", "left"]);
    expect(page.variables.values.value).toEqual({ index: "right" });
  }
});

test("an import changes no value that is in use, and repeats nothing", async () => {
  const page = await openWithVariables();
  page.variables.add({ name: "index", value: "mine" });
  page.importVariables([...page.variables.list(), { name: "index", value: "other" }]);
  expect(page.variables.list().map(({ value }) => value)).toEqual(["mine", "other"]);
  expect(page.variables.values.value).toEqual({ index: "mine" });
});

test("a tab takes 1,000 variables, and says so of more", async () => {
  const page = await openWithVariables();
  const values = Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`v${index}`, ""]));
  page.variables.setForTab(page.tabs.active.value.id, values);
  expect(Object.keys(page.variables.values.value)).toEqual(Object.keys(values).slice(0, 1000));
  expect(page.notices.list.value[0].message).toContain("left out");
});
