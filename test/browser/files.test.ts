import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { editor, editorText, open, send, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";
import { addTab, chooseInTabMenu, savedFile, tabTitles } from "../support/tabs.ts";

const server = useRecordedPage();

const TEXT = 'GET cafés/_search\n{ "size": 1.0 }\n';
const fixture = readFileSync(new URL("../fixtures/workspace-version-1.json", import.meta.url), "utf8");
const expectTitles = (page, titles) => expect.poll(() => tabTitles(page)).toEqual(titles);

async function pick(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), chooseInTabMenu(page, "Import")]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) })),
  );
}

/** A number stands for that many bytes. */
async function drag(target, type, files) {
  const dataTransfer = await target.evaluateHandle((_, entries) => {
    const transfer = new DataTransfer();
    for (const [name, content] of entries) {
      transfer.items.add(new File([typeof content === "number" ? new Uint8Array(content) : content], name));
    }
    return transfer;
  }, Object.entries(files));
  await target.dispatchEvent(type, { dataTransfer });
}

async function exported(page) {
  return JSON.parse((await savedFile(page, () => chooseInTabMenu(page, "Export workspace"))).text);
}

describe("files of requests", () => {
  test("the picker opens each in a new tab, in any encoding, and refuses a binary one", async () => {
    const page = await open(server.url);
    await pick(page, {
      console_export: TEXT,
      "logs.gz": gzipSync(TEXT),
      "powershell.txt": Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`, "utf16le"),
      "legacy.console": Buffer.from(TEXT, "latin1"),
      "sense.json": JSON.stringify({ id: "a", createdAt: 1, updatedAt: 2, text: TEXT }),
    });
    await page.getByText("“logs.gz” was not imported. It is a binary file.").waitFor();
    await expectTitles(page, ["Tour", "console_export", "powershell", "legacy", "sense"]);
    expect(await page.getByText("read as Windows-1252").allTextContents()).toEqual([
      expect.stringContaining("“legacy.console”"),
    ]);
    for (const name of (await tabTitles(page)).slice(1)) {
      await page.getByRole("tab", { name }).click({ position: { x: 8, y: 8 } });
      expect(await editorText(page)).toBe(TEXT);
    }
  });

  test("an .http file is converted with a note, and sends with its own variables after a reload", async () => {
    const page = await open(server.url);
    const file = "@index = ferries\nGET http://old.example.com/{{index}}/_count HTTP/1.1\nCookie: a=b";
    await pick(page, { "counts.http": file });
    await page.getByText(/Imported “counts.http”.*the Cookie header.*old.example.com/).waitFor();
    await page.reload();
    await expect.poll(() => editorText(page)).toBe("GET /${index}/_count");
    await send(page);
    await expect.poll(() => server.requests.map(({ url }) => url)).toContain("/ferries/_count");
  });

  test("a drop on the editor or the bar opens new tabs and leaves the open one alone", async () => {
    const page = await open(server.url);
    await setEditorText(page, "# mine");
    const hint = page.getByText("Drop files to open them");
    await drag(editor(page), "dragover", { a: "" });
    await hint.waitFor();
    await drag(editor(page), "drop", { "a.txt": "GET a", "b.txt": "GET b" });
    await hint.waitFor({ state: "hidden" });
    await expectTitles(page, ["Tour", "a", "b"]);
    await drag(page.getByRole("banner"), "drop", { c: "GET c", huge: 50 * 1024 * 1024 + 1, empty: "" });
    await page
      .getByText("“huge” was not imported. It is too large: 51 MB, and the limit is 50 MB.")
      .waitFor();
    await page.getByText("“empty” was not imported. It is empty.").waitFor();
    expect((await exported(page)).tabs.map(({ text }) => text)).toEqual([
      "# mine",
      "GET a",
      "GET b",
      "GET c",
    ]);
  });

  test("a tab is exported as typed, under a name that any disk takes", async () => {
    const page = await open(server.url);
    await editor(page).press("F2");
    await page.getByLabel("Tab name").fill("logs/prod: 1");
    await page.keyboard.press("Enter");
    await expectTitles(page, ["logs/prod: 1"]);
    await setEditorText(page, TEXT);
    const file = await savedFile(page, () => page.keyboard.press("ControlOrMeta+s"));
    expect(file).toEqual({ name: "logs-prod- 1.console", text: TEXT });
  });
});

describe("the workspace", () => {
  test("version 1 imports whole, lasts, and a second import adds nothing", async () => {
    const page = await open(server.url);
    await pick(page, { "w.json": fixture });
    await page.getByText("Imported 3 tabs, 1 variable, 1 history entry and 2 settings.").waitFor();
    await page.reload();
    await pick(page, { "w.json": Buffer.from(`\ufeff${fixture}`, "utf16le") });
    await page.getByText("nothing new to add").waitFor();
    const { tabs, setAside: _, ...rest } = JSON.parse(fixture);
    const result = await exported(page);
    expect(result).toMatchObject(rest);
    expect(result.tabs.slice(1)).toEqual(tabs);
  });

  test("an export moves to another browser", async () => {
    const first = await open(server.url);
    await addTab(first, "GET books");
    await send(first);
    await addTab(first, "# closed");
    await chooseInTabMenu(first, "Close tab");
    const original = await exported(first);
    expect(original.history).toMatchObject([{ text: "GET books", status: 200 }]);
    const second = await open(server.url);
    await pick(second, { "w.json": JSON.stringify(original) });
    await second.getByText("Imported 2 tabs and 1 history entry.").waitFor();
    expect(await exported(second)).toEqual(original);
  });

  test("an import changes nothing that is there, and pushes nothing out of a full list", async () => {
    const page = await open(server.url);
    const many = (length, make) => Array.from({ length }, (_, index) => make(index + 1));
    const mine = {
      ...JSON.parse(fixture),
      tabs: [
        { title: "Health", text: "# mine" },
        ...many(200, (closedAt) => ({ title: "c", text: "c", closedAt })),
      ],
      variables: [{ name: "size", value: "5" }],
      history: many(500, (time) => ({ text: "GET /", title: "GET /", milliseconds: 1, time })),
      settings: { fontSize: 11, theme: "purple", unknown: 1 },
    };
    await pick(page, { "mine.json": JSON.stringify(mine) });
    await page.getByText("Imported 201 tabs, 1 variable, 500 history entries and 1 setting.").waitFor();
    const before = await exported(page);
    await pick(page, { "w.json": fixture });
    await page.getByText("There was no room for 1 closed tab and 1 history entry.").waitFor();
    await expectTitles(page, ["Tour", "Health", "Cafés", "Health"]);
    const after = await exported(page);
    expect(after.tabs.toSpliced(2, 2)).toEqual(before.tabs);
    expect(after.history).toEqual(before.history);
    expect(after.variables.map(({ value }) => value)).toEqual(["5", "1.0"]);
    expect(after.settings).toMatchObject({ fontSize: 11, theme: "dark" });
  });

  test("a damaged one imports nothing and says where", async () => {
    const page = await open(server.url);
    await pick(page, { "w.json": fixture.replace('"1.0"', "1") });
    await page.getByText("damaged: variables.0.value should be string").waitFor();
    expect(await tabTitles(page)).toEqual(["Tour"]);
  });
});
