import { expect, test } from "vitest";
import {
  editorText,
  open,
  press,
  responsePane,
  responseText,
  send,
  sendAll,
  setEditorText,
} from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const shortLink = (page) => page.getByRole("textbox", { name: "Link" }).inputValue();
const stored = async (link) => (await fetch(link.replace("/s/", "/api/shares/"))).json();

async function create(page) {
  await press(page, "Create short link");
  return shortLink(page);
}

async function postShare(url, share) {
  const init = { method: "POST", headers: { "kbn-xsrf": "test" }, body: JSON.stringify(share) };
  return (await (await fetch(`${url}/api/shares`, init)).json()).url;
}

function answering(bodies, type = "application/json") {
  return ({ url }, response) => response.writeHead(200, { "content-type": type }).end(bodies[url] ?? "{}");
}

test("a reader sees the title and the recorded responses, and nothing is sent for them", async () => {
  const { url, paths } = await startRecordedPage(answering({ "/b": '{"id":9007199254740993,"score":1.0}' }));
  const page = await open(url);
  await setEditorText(page, "GET a\n\nGET b");
  await sendAll(page);
  await press(page, "Share");
  await page.getByRole("textbox", { name: "Title" }).fill("<b>Slow</b> query");
  await page.getByRole("combobox", { name: "Expires" }).selectOption("In a day");
  await page.getByRole("checkbox", { name: "Include responses" }).check();
  const link = await create(page);
  const share = await stored(link);
  expect(Date.parse(share.expiresAt) - Date.parse(share.createdAt)).toBe(86_400_000);
  expect(share.responses).toMatchObject([
    { line: 1, method: "GET", path: "a", status: 200, body: "{}" },
    { line: 3, method: "GET", path: "b", body: '{"id":9007199254740993,"score":1.0}' },
  ]);

  const reader = await open(link);
  await reader.getByRole("tab", { name: "<b>Slow</b> query" }).waitFor();
  await expect.poll(() => responseText(reader)).toBe('{\n  "id": 9007199254740993,\n  "score": 1.0\n}');
  await expect.poll(() => responsePane(reader).innerText()).toMatch(/recorded/i);
  expect(paths()).toEqual(["/a", "/b"]);
});

test("nothing goes along unasked, and an edited request has no response to share", async () => {
  const { url } = await startRecordedPage();
  const page = await open(await postShare(url, { text: "GET ${index}", variables: { index: "books" } }));
  await expect.poll(() => editorText(page)).toBe("GET ${index}");
  await send(page);
  await press(page, "Share");
  expect(Object.keys(await stored(await create(page))).sort()).toEqual([
    "createdAt",
    "id",
    "text",
    "version",
  ]);
  await press(page, "Close");
  await setEditorText(page, "GET ${index}/_search");
  await press(page, "Share");
  expect(await page.getByRole("checkbox", { name: "Include responses" }).isDisabled()).toBe(true);
});

test("only the variables used are shared, and they apply to the new tab alone", async () => {
  const { url, paths } = await startRecordedPage();
  const variables = { index: "books", other: "private" };
  const author = await open(await postShare(url, { text: "GET ${index}", variables }));
  await expect.poll(() => editorText(author)).toBe("GET ${index}");
  await press(author, "Share");
  await author.getByRole("checkbox", { name: "Include variable values" }).check();
  const link = await create(author);
  expect((await stored(link)).variables).toEqual({ index: "books" });

  const reader = await open(link);
  await expect.poll(() => editorText(reader)).toBe("GET ${index}");
  await reader.reload();
  await send(reader);
  await press(reader, "New tab");
  await setEditorText(reader, "GET ${index}");
  await send(reader);
  expect(paths().map(decodeURIComponent)).toEqual(["/books", "/${index}"]);
});

test("a long response is cut to fit, and a binary one keeps its bytes", async () => {
  const binary = Buffer.from([0xbf, 0x61, 0x61, 0xff, 0x00]);
  const long = '"é📚"\n'.repeat(400_000);
  const { url } = await startRecordedPage(answering({ "/long": long, "/binary": binary }, "text/plain"));
  const page = await open(url);
  await setEditorText(page, "GET long\nGET binary");
  await sendAll(page);
  await press(page, "Share");
  await page.getByRole("checkbox", { name: "Include responses" }).check();
  const [first, second] = (await stored(await create(page))).responses;
  await page.getByText("only the start of the longest responses").waitFor();
  expect(first.truncated).toBe(true);
  expect(first.body.length).toBeGreaterThan(300_000);
  expect(long.startsWith(first.body)).toBe(true);
  expect(second).toMatchObject({ encoding: "base64", body: binary.toString("base64") });
  expect(second.truncated).toBeUndefined();
});

test("a secret in the text or a response is stored only once the warning is overruled", async () => {
  const { url } = await startRecordedPage(answering({ "/key": '{"api_key":"abc"}' }));
  const page = await open(url);
  const posts = [];
  page.on("request", (request) => request.url().endsWith("/api/shares") && posts.push(request));
  await setEditorText(page, 'POST key\n{"password": "hunter2"}');
  await send(page);
  await press(page, "Share");
  await page.getByText("Line 2 seems to hold a password or key.").waitFor();
  await page.getByRole("checkbox", { name: "Include responses" }).check();
  await press(page, "Create short link");
  await page.getByText("The response to line 1 seems to hold a password or key.").waitFor();
  expect(posts).toEqual([]);
  await press(page, "Share anyway");
  expect((await stored(await shortLink(page))).text).toContain("hunter2");
});

test("own shares are listed after a reload, and a failed deletion keeps the token", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "\nGET first\nGET second");
  await press(page, "Share");
  const link = await create(page);
  await page.reload();
  await press(page, "Share");
  await page.getByText("Your short links").click();
  expect(await page.getByRole("link", { name: "GET first" }).getAttribute("href")).toBe(link);

  await page.route("**/api/shares/*", (route) => route.abort(), { times: 1 });
  await press(page, "Delete");
  await press(page, "Delete for everyone");
  await page.getByText("It was not deleted").waitFor();
  expect((await fetch(`${link}.txt`)).status).toBe(200);
  await press(page, "Delete for everyone");
  await page.getByRole("link", { name: "GET first" }).waitFor({ state: "detached" });
  expect((await fetch(`${link}.txt`)).status).toBe(404);
});

test("a received link keeps its tab and its responses, and can be shared again", async () => {
  const { url } = await startRecordedPage();
  const responses = [{ line: 2, method: "POST", path: "${index}/_search", status: 200, body: "recorded" }];
  const text = '# Search\r\nPOST ${index}/_search\r\n{"size": 1}';
  const link = await postShare(url, { text, variables: { index: "books" }, responses });
  const page = await open(link);
  await expect.poll(() => responseText(page)).toBe("recorded");
  await page.goto(`${link}.`);
  await expect.poll(() => responseText(page)).toBe("recorded");
  expect(await page.getByRole("tab").allInnerTexts()).toEqual(["Tour", "POST ${index}/_search"]);

  await press(page, "Share");
  await page.getByRole("checkbox", { name: "Include variable values" }).check();
  await page.getByRole("checkbox", { name: "Include responses" }).check();
  expect((await stored(await create(page))).responses).toMatchObject(responses);
});

test("a double click or a held key does not delete a link, and a deleted one is not offered", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  const deletions = [];
  page.on("request", (request) => request.method() === "DELETE" && deletions.push(request));
  await press(page, "Share");
  await create(page);
  await page.getByText("Your short links").click();
  await page.getByRole("button", { name: "Delete", exact: true }).dblclick();
  await page.getByText("Your short links").focus();
  await page.getByRole("button", { name: "Delete", exact: true }).focus();
  await page.keyboard.down("Enter");
  await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  await page.getByRole("button", { name: "Delete for everyone" }).waitFor();
  expect(deletions).toEqual([]);

  await page.keyboard.press("Enter");
  await page.getByText("That link was deleted.").waitFor();
  expect(await page.getByRole("button", { name: "Copy link" }).count()).toBe(0);
  expect(deletions).toHaveLength(1);
});
