import { expect, test } from "vitest";
import { openWindow, useProfile } from "../../support/profile.ts";

useProfile();

async function openWithVariables() {
  const page = await openWindow();
  const variables = await import("../../../web/state/variables.ts");
  await variables.loadVariables();
  return { ...page, ...variables };
}

test("a tab's own variables win there, outlast closing it, and go when it is discarded", async () => {
  const page = await openWithVariables();
  const first = page.activeTab.value.id;
  page.importVariables([
    { name: "index", value: "mine" },
    { name: "size", value: "1" },
  ]);
  const shared = page.openTab({ text: "GET ${index}" });
  page.setTabVariables(shared, { index: "theirs" });
  expect(page.activeVariables.value).toEqual({ index: "theirs", size: "1" });
  page.activateTab(first);
  expect(page.activeVariables.value).toEqual({ index: "mine", size: "1" });
  page.closeTab(shared);
  await page.save();

  const next = await openWithVariables();
  next.reopenTab(shared);
  expect(next.activeVariables.value.index).toBe("theirs");
  next.type("");
  next.closeTab(shared);
  expect(next.exportVariables(shared)).toEqual([]);
});

test("two windows that change one value at once keep both, and agree on which applies", async () => {
  const left = await openWithVariables();
  const id = left.addVariable({ name: "index", value: "" });
  await left.save();
  const right = await openWithVariables();
  left.changeVariable(id, { value: "left" });
  right.changeVariable(id, { value: "right" });
  for (const page of [left, right, left]) await page.deliver();
  for (const page of [left, right]) {
    expect(page.exportVariables().map(({ value }) => value)).toEqual(["right", "left"]);
    expect(page.activeVariables.value).toEqual({ index: "right" });
  }
});

test("an import changes no value that is in use, and repeats nothing", async () => {
  const page = await openWithVariables();
  page.addVariable({ name: "index", value: "mine" });
  page.importVariables([...page.exportVariables(), { name: "index", value: "other" }]);
  expect(page.exportVariables().map(({ value }) => value)).toEqual(["mine", "other"]);
  expect(page.activeVariables.value).toEqual({ index: "mine" });
});

test("a tab takes 1,000 variables, and says so of more", async () => {
  const page = await openWithVariables();
  const values = Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`v${index}`, ""]));
  page.setTabVariables(page.activeTab.value.id, values);
  expect(Object.keys(page.activeVariables.value)).toEqual(Object.keys(values).slice(0, 1000));
  expect(page.notices.value[0].message).toContain("left out");
});
