import { expect, test } from "vitest";
import { findViolationsInBothThemes } from "../support/accessibility.ts";
import { editor, editorText, open, responsePane, send, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";
import { offered } from "../support/suggestions.ts";
import { addTab, chooseInTabMenu, tabTitles } from "../support/tabs.ts";

const server = useRecordedPage();

const tab = (page, name) => page.getByRole("tab", { name, exact: true });
const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
const expectTitles = (page, titles) => expect.poll(() => tabTitles(page)).toEqual(titles);

async function typeName(page, name, lastKey?) {
  await expect.poll(() => focused(page)).toBe("Tab name");
  await page.keyboard.type(name);
  if (lastKey) await page.keyboard.press(lastKey);
}

test("renaming: Enter, leaving the field and a reload keep the name; Escape and a blank name do not", async () => {
  const page = await open(server.url);
  await tab(page, "Tour").dblclick({ position: { x: 14, y: 14 } });
  await typeName(page, "<b>One</b>", "Enter");
  await expectTitles(page, ["<b>One</b>"]);
  expect(await focused(page)).toBe("Requests");
  await page.getByRole("tab").press("F2");
  await typeName(page, "Dropped", "Escape");
  await expect.poll(() => focused(page)).toBe("<b>One</b>");
  await chooseInTabMenu(page, "Rename tab");
  await typeName(page, " ", "Enter");
  await page.getByLabel("Tab name").waitFor({ state: "hidden" });
  await expectTitles(page, ["<b>One</b>"]);
  await editor(page).press("F2");
  await typeName(page, "Two");
  await editor(page).click();
  await expectTitles(page, ["Two"]);
  await editor(page).press("F2");
  await typeName(page, "Three");
  await page.reload();
  await expectTitles(page, ["Three"]);
});

test("reordering by drag, keyboard and menu lasts, and a tab dropped on the editor does nothing", async () => {
  const page = await open(server.url);
  await addTab(page, "# 1");
  await addTab(page, "# 2");
  await tab(page, "Tour").dragTo(tab(page, "Tab 2"));
  await expectTitles(page, ["Tab 1", "Tab 2", "Tour"]);
  await tab(page, "Tab 2").dragTo(tab(page, "Tab 1"));
  await expectTitles(page, ["Tab 2", "Tab 1", "Tour"]);
  await tab(page, "Tab 1").dragTo(editor(page));
  expect(await editorText(page)).toBe("# 2");
  await tab(page, "Tab 2").focus();
  for (const [key, titles] of [
    ["ArrowRight", ["Tab 1", "Tab 2", "Tour"]],
    ["End", ["Tab 1", "Tour", "Tab 2"]],
    ["ArrowRight", ["Tab 1", "Tour", "Tab 2"]],
    ["Home", ["Tab 2", "Tab 1", "Tour"]],
  ]) {
    await page.keyboard.press(`Shift+${key}`);
    await expectTitles(page, titles);
    expect(await focused(page)).toBe("Tab 2");
  }
  await page.keyboard.press("ArrowLeft");
  await expect.poll(() => focused(page)).toBe("Tour");
  await chooseInTabMenu(page, "Move left");
  await page.reload();
  await expectTitles(page, ["Tab 2", "Tour", "Tab 1"]);
});

test("a tab keeps its cursor, undo history and response, when left and when closed", async () => {
  const page = await open(server.url);
  await addTab(page, "GET books");
  await send(page);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+Alt+n");
  await expectTitles(page, ["Tour", "Tab 1", "Tab 2"]);
  expect(await responsePane(page).textContent()).not.toContain("200");
  await page.keyboard.press("Alt+PageUp");
  await page.keyboard.type("1");
  await page.keyboard.press("Control+Alt+w");
  await expectTitles(page, ["Tour", "Tab 2"]);
  await page.keyboard.press("Control+Alt+r");
  await expectTitles(page, ["Tour", "Tab 1", "Tab 2"]);
  await page.keyboard.type("2");
  expect(await editorText(page)).toBe("GET book12s");
  expect(await responsePane(page).textContent()).toContain("200");
  for (let step = 0; step < 3; step++) await page.keyboard.press("ControlOrMeta+z");
  expect(await editorText(page)).toBe("");
});

test("closed tabs are listed after a reload, to search, reopen and delete", async () => {
  const page = await open(server.url);
  for (const text of ["# apples", "# pears", "# plums"]) await addTab(page, text);
  for (const name of ["Tab 1", "Tab 2", "Tab 3"]) await tab(page, name).click({ button: "middle" });
  await page.reload();
  await chooseInTabMenu(page, "Closed tabs");
  const rows = page.getByRole("dialog").locator("li code");
  await expect.poll(() => rows.allTextContents()).toEqual(["# plums", "# pears", "# apples"]);
  await page.getByRole("button", { name: "Delete “Tab 3”" }).click();
  await page.getByRole("button", { name: "Delete for good" }).click();
  await expect.poll(() => rows.allTextContents()).toEqual(["# pears", "# apples"]);
  await page.keyboard.type("APP");
  await page.keyboard.press("Enter");
  await expectTitles(page, ["Tour", "Tab 1"]);
  await page.keyboard.type("#");
  expect(await editorText(page)).toBe("## apples");
  await setEditorText(page, "# edited");
  await page.reload();
  await editor(page).waitFor();
  expect(await editorText(page)).toBe("# edited");
});

test("renaming and the closed tabs pass axe at 390 px, in both themes", async () => {
  const page = await open(server.url, { viewport: { width: 390, height: 700 } });
  await chooseInTabMenu(page, "Close tab");
  await chooseInTabMenu(page, "Rename tab");
  await page.getByLabel("Tab name").waitFor();
  expect(await findViolationsInBothThemes(page)).toEqual([]);
  await page.keyboard.press("Escape");
  await chooseInTabMenu(page, "Closed tabs");
  await page.getByRole("button", { name: "Delete “Tour”" }).click();
  expect(await findViolationsInBothThemes(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("a keystroke just before a change to a tab that was never typed in throws nothing", async () => {
  const page = await open(server.url);
  await addTab(page, "");
  await page.keyboard.type("GE");
  await offered(page, "GET");
  await page.keyboard.press("Escape");
  // Both happen in one task, so the timer that the keystroke starts ends in the other tab.
  const thrown = await editor(page).evaluate(async (content) => {
    const messages = [];
    addEventListener("error", ({ message }) => messages.push(message));
    const { view } = Reflect.get(content, "cmTile").root;
    view.dispatch(view.state.replaceSelection("T"), { userEvent: "input.type" });
    document.querySelector<HTMLElement>("[role=tab]").click();
    await new Promise((resolve) => setTimeout(resolve));
    return messages;
  });
  expect(await editorText(page)).not.toBe("GET");
  expect(thrown).toEqual([]);
});
