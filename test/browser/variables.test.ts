import { expect, test } from "vitest";
import { controlsOutOfReach, findViolations } from "../support/accessibility.ts";
import { editor, editorText, open, send, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";
import { suggestions } from "../support/suggestions.ts";

async function openVariables(page) {
  await page.getByRole("button", { name: "Variables", exact: true }).click();
  const panel = page.getByRole("dialog", { name: "Variables" });
  await panel.waitFor();
  return panel;
}

/** Types each row, and leaves the panel open. */
async function define(page, rows) {
  const panel = await openVariables(page);
  for (const [name, value] of rows) {
    await panel.getByRole("button", { name: "Add variable" }).click();
    await page.keyboard.type(`${name}\n`);
    for (const [index, line] of value.split("\n").entries()) {
      if (index > 0) await page.keyboard.press("Shift+Enter");
      await page.keyboard.type(line);
    }
  }
  return panel;
}

const fieldsOf = (panel) =>
  panel.getByRole("textbox").evaluateAll((fields) => fields.map(({ value }) => value));

/** By pointer, because CodeMirror takes no key as a choice for a moment after the list opens. */
async function accept(page, label) {
  await page.getByRole("option").filter({ hasText: label }).click();
}

test("the panel keeps whatever is typed, and only valid rows are sent", async () => {
  const { url, sent } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, 'POST ${__proto__}\n{"a": "${lines}", "b": "${constructor}", "n": ${n}}');
  const rows = [
    ["__proto__", "books"],
    ["lines", 'one\n"two"'],
    ["n", "9007199254740993"],
    ["n", "2"],
    ["a b", "3"],
    ["", "4"],
  ];
  await define(page, rows);
  await page.reload();
  await send(page);
  expect(sent()[0].url).toBe("/books");
  expect(String(sent()[0].body)).toBe('{"a":"one\\n\\"two\\"","b":"${constructor}","n":9007199254740993}\n');

  const panel = await define(page, [["", ""]]);
  expect(await panel.getByRole("status").allTextContents()).toEqual([
    expect.stringContaining("same name"),
    expect.stringContaining("cannot hold white space"),
    expect.stringContaining("give this value a name"),
  ]);
  await page.keyboard.press("Escape");
  expect(await fieldsOf(await openVariables(page))).toEqual(rows.flat());
});

test("two browser tabs edit one list, and a removal can be taken back", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  const other = await page.context().newPage();
  await other.goto(url);
  const here = await define(page, [["a", "1"]]);
  const there = await define(other, [["b", "2"]]);
  for (const panel of [here, there]) {
    await expect.poll(async () => (await fieldsOf(panel)).sort()).toEqual(["1", "2", "a", "b"]);
  }
  await here.getByRole("button", { name: "Remove a" }).click();
  await expect.poll(() => fieldsOf(there)).toEqual(["b", "2"]);
  await here.getByRole("button", { name: "Restore a" }).click();
  await expect.poll(() => fieldsOf(there)).toEqual(["b", "2", "a", "1"]);
});

test("completes after ${ and inside a name, with one closing brace", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await define(page, [
    ["index", "books"],
    ["size", "5"],
  ]);
  await page.keyboard.press("Escape");
  await setEditorText(page, "GET ");
  await page.keyboard.type("${");
  await expect.poll(() => suggestions(page)).toEqual(["index", "size"]);
  await page.keyboard.type("in");
  await accept(page, "index");
  await page.keyboard.type("!");
  expect(await editorText(page)).toBe("GET ${index}!");

  await setEditorText(page, "GET ${sound}/a");
  for (const _ of "ound}/a") await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+Space");
  await expect.poll(() => suggestions(page)).toEqual(["size"]);
  await accept(page, "size");
  expect(await editorText(page)).toBe("GET ${size}/a");
});

test("completion loads at the first keystroke, catches up, and works in every tab", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await define(page, [["index", "books"]]);
  await page.keyboard.press("Escape");
  const asked = Promise.withResolvers();
  await page.route("**/assets/completion-*.js", (route) => asked.resolve(route));
  await setEditorText(page, "");
  await page.keyboard.type("GET ${i");
  await (await asked.promise).continue();
  await expect.poll(() => suggestions(page)).toEqual(["index"]);

  await page.getByRole("button", { name: "New tab" }).click();
  await editor(page).pressSequentially("GET ${i");
  await expect.poll(() => suggestions(page)).toEqual(["index"]);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  expect(await editor(page).evaluate((element) => element === document.activeElement)).toBe(false);
  expect(await editorText(page)).toBe("GET ${i}");
});

test("an unknown name is marked until it is defined, and then shows its value on hover", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET ${index}");
  const warning = page.locator(".cm-lintRange-warning");
  await warning.hover();
  await page.getByText("The variable index is not defined").waitFor();
  await page.getByRole("button", { name: "Define it" }).click();
  await page.getByRole("textbox", { name: "Value of index" }).waitFor();
  await page.keyboard.type("<b>books</b>");
  await warning.waitFor({ state: "detached" });
  await page.keyboard.press("Escape");
  await editor(page).getByText("index").hover();
  expect(await page.getByRole("tooltip").locator("pre").textContent()).toBe("<b>books</b>");
});

test("a share's variables can be edited and removed, and win only in its tab", async () => {
  const { url, paths } = await startRecordedPage();
  const response = await fetch(new URL("/api/shares", url), {
    method: "POST",
    headers: { "kbn-xsrf": "true", "content-type": "application/json" },
    body: JSON.stringify({ text: "GET ${index}", variables: { index: "theirs" } }),
  });
  const page = await open((await response.json()).url, { viewport: { width: 390, height: 700 } });
  await expect.poll(() => editorText(page)).toBe("GET ${index}");
  const panel = await define(page, [
    ["index", "mine"],
    ["a b", ""],
  ]);
  const own = panel.getByRole("region", { name: "This tab only" });
  await own.getByLabel("Value of index").fill("edited");
  await panel.getByText("the tab's own value wins").waitFor();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    expect([...(await findViolations(page)), ...(await controlsOutOfReach(page))]).toEqual([]);
  }
  await page.reload();
  await send(page);

  await page.getByRole("tab").first().click();
  await setEditorText(page, "GET ${index}");
  await send(page);

  await page.getByRole("tab").last().click();
  await openVariables(page);
  await own.getByRole("button", { name: "Remove index" }).click();
  await page.keyboard.press("Escape");
  await send(page);
  expect(paths()).toEqual(["/edited", "/mine", "/mine"]);
});

test("Enter starts a line only inside JSON, and a break at the end of a value is pointed out", async () => {
  const page = await open((await startRecordedPage()).url);
  const panel = await define(page, [["query", "{"]]);
  await page.keyboard.type('\n"a": 1\n}\n');
  await panel.getByRole("button", { name: "Add variable" }).click();
  await page.keyboard.type("index\nbooks\n");
  expect(await fieldsOf(panel)).toEqual(["query", '{\n"a": 1\n}', "index", "books"]);
  await page.keyboard.press("Shift+Enter");
  await panel.getByText("This value ends with a line break.").waitFor();
  await panel.getByRole("button", { name: "Trim the value" }).click();
  expect((await fieldsOf(panel)).at(-1)).toBe("books");
});
