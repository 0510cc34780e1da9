import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { editor, editorText, open, send, setEditorText } from "../support/browser.ts";
import { useRecordedPage } from "../support/recorded-page.ts";
import { addTab, chooseInTabMenu, savedFile, tabTitles } from "../support/tabs.ts";

const server = useRecordedPage();

const TEXT = 'GET cafés/_search\n{ "size": 1.0 }\n';
const expectTitles = (page, titles) => expect.poll(() => tabTitles(page)).toEqual(titles);

async function pick(page, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), chooseInTabMenu(page, "Import")]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) })),
  );
}

async function drag(target, type, files) {
  const dataTransfer = await target.evaluateHandle((_, entries) => {
    const transfer = new DataTransfer();
    for (const [name, content] of entries) {
      transfer.items.add(new File([content], name));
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
    await drag(page.getByRole("banner"), "drop", { c: "GET c", empty: "" });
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
});
