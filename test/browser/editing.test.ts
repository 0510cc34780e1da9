import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { editor, editorText, open, setEditorText } from "../support/browser.ts";
import { startServer } from "../support/server.ts";

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.close());

async function openWith(text) {
  const page = await open(server.url);
  await setEditorText(page, text);
  return page;
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key.replace("Mod", "ControlOrMeta"));
}

/** The cursor as `line:column`, with columns from 0. */
function cursor(page) {
  return editor(page).evaluate((element) => {
    const { doc, selection } = Reflect.get(element, "cmTile").root.view.state;
    const line = doc.lineAt(selection.main.head);
    return `${line.number}:${selection.main.head - line.from}`;
  });
}

const manyRequests = Array.from({ length: 5000 }, (_, n) => `GET index-${n}/_search\n{\n  "size": 1\n}`).join(
  "\n",
);

describe("auto-indent", () => {
  test("formats the request at the cursor, keeps every token and the cursor's place, and is one undo", async () => {
    const text = 'GET a\n{"b":1}\nPOST c\n{"n":9007199254740993, // why\n"s":"""x\n y""","f":1.0}';
    const page = await openWith(text);
    await press(page, "ArrowLeft", "ArrowLeft", "Mod+i");
    expect(await editorText(page)).toBe(
      'GET a\n{"b":1}\nPOST c\n{\n  "n": 9007199254740993, // why\n  "s": """x\n y""",\n  "f": 1.0\n}',
    );
    expect(await cursor(page)).toBe("8:9");
    await press(page, "Mod+z");
    expect(await editorText(page)).toBe(text);
  });
});

test("keys step to the edges of a request and toggle its comment", async () => {
  const page = await openWith("GET a\n# end");
  await press(page, "Mod+ArrowUp", "Mod+ArrowUp");
  expect(await cursor(page)).toBe("1:0");
  await press(page, "Mod+ArrowDown");
  expect(await cursor(page)).toBe("1:5");
  await press(page, "Mod+;");
  expect(await editorText(page)).toBe("# GET a\n# end");
});

test("goes to a line, and to the last one when the number is too high", async () => {
  const page = await openWith(manyRequests);
  for (const [typed, place] of [
    ["1201", "1201:0"],
    ["99999", "20000:0"],
  ]) {
    await press(page, "Mod+l");
    await page.getByRole("textbox", { name: "Go to line" }).fill(typed);
    await press(page, "Enter");
    await expect.poll(() => cursor(page)).toBe(place);
  }
  await page.keyboard.type("x");
  expect(await editorText(page)).toMatch(/x\s*}$/);
});

test("finds text that is out of sight, replaces all of it, and Escape returns to the editor", async () => {
  const page = await openWith(`GET old\\n\n${manyRequests}\nGET old\\n`);
  await press(page, "Mod+f");
  const find = page.getByRole("textbox", { name: "Find" });
  await find.fill("old\\n");
  await find.press("Enter");
  expect(await cursor(page)).toBe("1:9");
  await page.getByRole("textbox", { name: "Replace" }).pressSequentially("new");
  await page.getByRole("button", { name: "Replace all" }).click();
  expect((await editorText(page)) === `GET new\n${manyRequests}\nGET new`).toBe(true);

  await find.press("Escape");
  await expect.poll(() => find.count()).toBe(0);
  await press(page, "End");
  await page.keyboard.type("er");
  expect(await editorText(page)).toMatch(/^GET newer\n/);
});

test("All puts a cursor on every match", async () => {
  const page = await openWith("GET old\nGET old");
  await press(page, "Mod+f");
  await page.getByRole("textbox", { name: "Find" }).pressSequentially("old");
  await page.getByRole("button", { name: "All", exact: true }).click();
  await press(page, "Escape");
  await page.keyboard.type("new");
  expect(await editorText(page)).toBe("GET new\nGET new");
});

test("folds every request of a long tab, and unfolds them", async () => {
  const page = await openWith(manyRequests);
  await press(page, "Mod+Home", "Control+Alt+[");
  await expect.poll(() => editor(page).innerText()).not.toContain("size");
  await press(page, "Mod+End");
  await expect.poll(() => editor(page).innerText()).toContain("index-4999/");
  expect(await editor(page).innerText()).not.toContain("size");
  await press(page, "Control+Alt+]");
  await expect.poll(() => editor(page).innerText()).toContain("size");
  expect((await editorText(page)) === manyRequests).toBe(true);
});

describe("the outline", () => {
  test("starts at the current request, filters by comment, and jumps by keyboard", async () => {
    const page = await openWith("# Count <b>them</b>\nGET a/_count\n\nput b\n\n// Count again\nGET c/_count");
    await press(page, "Mod+Shift+O");
    const outline = page.getByRole("dialog", { name: "Outline" });
    expect(await outline.getByRole("option", { selected: true }).textContent()).toContain("GET c/_count");
    expect(await outline.getByRole("option").allTextContents()).toEqual([
      "GET a/_countCount <b>them</b>Line 2",
      "PUT bLine 4",
      "GET c/_countCount againLine 7",
    ]);
    await page.keyboard.type("nothing");
    await outline.getByText("No request matches").waitFor();
    await outline.getByRole("combobox").fill("get count");
    await expect.poll(() => outline.getByRole("option").count()).toBe(2);
    await press(page, "ArrowDown", "ArrowUp", "Enter");
    await expect.poll(() => outline.count()).toBe(0);
    await page.keyboard.type("x");
    expect(await editorText(page)).toContain("\nxGET a/_count");
  });

  test("draws few rows of thousands, and a click jumps", async () => {
    const page = await openWith(manyRequests);
    await press(page, "Mod+Shift+O");
    const outline = page.getByRole("dialog", { name: "Outline" });
    await outline.getByText("5,000 of 5,000").waitFor();
    expect(await outline.getByRole("option").count()).toBeLessThan(50);
    await outline.getByRole("combobox").fill("index-2500/");
    await outline.getByRole("option", { name: "index-2500/" }).click();
    expect(await cursor(page)).toBe("10001:0");
    await expect.poll(() => editor(page).innerText()).toContain("index-2500/");
  });
});

test("colours Painless, SQL and ES|QL inside their strings, with words fetched on first need", async () => {
  const page = await open(server.url);
  await setEditorText(page, 'PUT a/_doc/1\n{"script": "if return", "query": "SELECT 1"}');
  const fetched = () =>
    page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name)
        .join(),
    );
  const coloured = (kind) => page.locator(`.cm-embedded-${kind}`).allInnerTexts();
  expect(await fetched()).not.toContain("/embedded-");

  await setEditorText(
    page,
    [
      'POST a/_update/1 {"script": "if (ctx.new == \\"for\\") return Math.abs(2); // done"}',
      'POST _sql {"query": "select a FROM b WHERE c = \'and\' -- all"}',
      'POST _query {"query": """\nFROM logs | STATS n = COUNT(*) BY host | LIMIT 5\n"""}',
    ].join("\n"),
  );
  await expect
    .poll(() => coloured("keyword"))
    .toEqual(["if", "return", "select", "FROM", "WHERE", "FROM", "STATS", "BY", "LIMIT"]);
  expect(await coloured("string")).toEqual(['\\"for\\"', "'and'"]);
  expect(await coloured("function")).toEqual(["abs", "COUNT"]);
  expect(await coloured("comment")).toEqual(["// done", "-- all"]);
  expect(await fetched()).toContain("/embedded-");

  const colourOf = (text) =>
    editor(page)
      .getByText(text, { exact: true })
      .evaluate((element) => getComputedStyle(element).color);
  expect(await colourOf("select")).not.toBe(await colourOf("'and'"));
});

test("underlines an error deep in a bulk request of 50,000 lines", async () => {
  const page = await openWith(`POST a/_bulk\n${'{"index":{}}\n{"a":1}\n'.repeat(25_000)}{"a":1,}`);
  await expect.poll(() => page.locator(".cm-lintRange-error").allInnerTexts()).toEqual([","]);
});

test("colours only the start of a very long line, and the lines after it", async () => {
  const page = await openWith(`POST a\n[${"1,".repeat(2000)}2]\nDELETE b`);
  const coloured = () => editor(page).locator(".cm-line span").allTextContents();
  await expect.poll(coloured).toContain("DELETE");
  expect((await coloured()).filter((text) => text === "1")).toHaveLength(1000);
});
