import { expect, test } from "vitest";
import {
  editor,
  open,
  responsePane,
  responseText,
  send,
  sendAll,
  setEditorText,
} from "../support/browser.ts";
import { recordedHost } from "../support/proxy.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

test("sends the wire form and the typed headers", async () => {
  const { url, sent } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(
    page,
    'PUT a/_doc/é+1?x=a+b\nX-Opaque-Id: mine\n{ "n": 1.10, /* note */ "s": """a\n"b" c""" }',
  );
  await send(page);
  expect(sent()).toMatchObject([
    { method: "PUT", url: "/a/_doc/%C3%A9%2B1?x=a%2Bb", headers: { "x-opaque-id": "mine" } },
  ]);
  expect(String(sent()[0]!.body)).toBe('{"n":1.10,"s":"a\\n\\"b\\" c"}\n');
});

test("a header that browsers drop is refused by name", async () => {
  const { url, sent } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET a\nCookie: a=b");
  await send(page);
  expect(await responsePane(page).getByRole("alert").innerText()).toContain("cannot set the header cookie");
  expect(sent()).toEqual([]);
});

test("a selection decides what is sent, and a comment sends nothing", async () => {
  const { url, paths } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET a\nGET b\nGET c\n");
  for (const key of ["ControlOrMeta+Home", "Shift+ArrowDown", "Shift+ArrowDown"])
    await editor(page).press(key);
  await send(page);
  expect(paths()).toEqual(["/a", "/b"]);

  await setEditorText(page, "DELETE a\n# GET b");
  await send(page);
  await page.getByText("Nothing to send here").waitFor();
  expect(paths()).toHaveLength(2);
});

test("a tab opens with the cursor in its first request, in sight, however long the comment above", async () => {
  const { url, paths } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(
    page,
    `${"# A long introduction, line after line.\n".repeat(200)}GET first\nGET second`,
  );
  await page.reload();
  const isInSight = (line) => line.getBoundingClientRect().bottom <= innerHeight;
  await expect.poll(() => page.locator(".cm-current-request").evaluate(isInSight)).toBe(true);
  await send(page);
  expect(paths()).toEqual(["/first"]);
});

test("a request with an error stays behind and the others go", async () => {
  const { url, paths } = await startRecordedPage();
  const page = await open(url);
  await setEditorText(page, "GET a\nDELETE b c\nGET d");
  await sendAll(page);
  expect(paths()).toEqual(["/a", "/d"]);
  await responsePane(page).getByRole("button", { name: "Not sent" }).click();
  await responsePane(page).getByRole("alert").getByRole("button", { name: "Line 2" }).click();
  await expect.poll(() => page.locator(".cm-current-request").allInnerTexts()).toEqual(["DELETE b c"]);
});

test("a body longer than what has been drawn is sent whole", async () => {
  const { url, sent } = await startRecordedPage();
  const page = await open(url);
  const body = '{"index":{}}\n{"n":1}\n'.repeat(10_000);
  await setEditorText(page, `POST a/_bulk\n${body}`);
  await page.reload();
  await send(page);
  expect(String(sent()[0]!.body)).toBe(body);
});

test("a slow answer lands in the tab that asked, beside later ones", async () => {
  const slow = Promise.withResolvers<void>();
  const { url } = await startRecordedPage(async (request, response) => {
    if (request.url === "/slow") await slow.promise;
    response.end(`answer to ${request.url}`);
  });
  const page = await open(url);
  await setEditorText(page, "GET slow");
  await editor(page).press("ControlOrMeta+Enter");
  await responsePane(page).getByText("Waiting for the cluster").waitFor();
  await setEditorText(page, "GET quick");
  await editor(page).press("ControlOrMeta+Enter");
  await expect.poll(() => responseText(page)).toBe("answer to /quick");

  await page.getByRole("button", { name: "New tab" }).click();
  slow.resolve();
  await responsePane(page).getByText("The response will appear here").waitFor();
  await page.getByRole("tab", { name: "Tour" }).click();
  await responsePane(page).getByRole("button", { name: "GET slow" }).click();
  await expect.poll(() => responseText(page)).toBe("answer to /slow");
});

test.each([
  ["chunked", {}],
  ["of a stated length", { "content-length": "100" }],
])("a reply that is %s and cut off is not shown as complete", async (_framing, headers) => {
  const cut = Promise.withResolvers<void>();
  const { url } = await startRecordedPage(async (request, response) => {
    if (request.url === "/") return void response.end("{}");
    response.writeHead(200, { "content-type": "text/plain", ...headers }).write("first row\n");
    await cut.promise;
    response.destroy();
  });
  const page = await open(url);
  page.on("response", (response) => response.url().includes("_cat") && cut.resolve());
  await setEditorText(page, "GET _cat/indices");
  await send(page);
  const shown = await responsePane(page).innerText();
  expect(shown).toContain("This response is incomplete");
  expect(shown).not.toContain("200 OK");
});

test("a reply and its warnings are shown as text", async () => {
  const html = "<img src=x onerror=alert(1)>";
  const { url } = await startRecordedPage((_request, response) => {
    const warning = [
      '299 Engine-1 "one, \\"quoted\\"" "Mon, 21 Dec 2026 12:00:00 GMT"',
      `299 Engine-1 "${html}"`,
    ];
    response.writeHead(502, { "content-type": "text/html", warning }).end(html);
  });
  const page = await open(url);
  await setEditorText(page, "GET a");
  await send(page);
  await expect.poll(() => responseText(page)).toBe(html);
  expect(await responsePane(page).getByRole("status").locator("p").allInnerTexts()).toEqual([
    'one, "quoted"',
    html,
  ]);
  expect(await responsePane(page).locator('img[src="x"]').count()).toBe(0);
});

test("says when the cluster, or Searchpad itself, cannot be reached", async () => {
  const { server, recorder } = await recordedHost();
  const page = await open(server.url, { isFirstVisit: true });
  await recorder.close();
  await setEditorText(page, "GET a");
  await send(page);
  expect(await responsePane(page).innerText()).toContain("Cannot reach");
  await page.getByRole("banner").getByText("Not connected").waitFor();

  await page.context().setOffline(true);
  await send(page);
  expect(await responsePane(page).innerText()).toContain("The Searchpad server did not answer");
});

test("on a phone, three recorded results leave room for a body, and a partial one says so", async () => {
  const { url } = await startRecordedPage();
  const responses = [false, true, false].map((timedOut) => ({
    method: "GET",
    path: "/a/_search",
    status: 200,
    body: JSON.stringify({ timed_out: timedOut, hits: { hits: [] } }),
  }));
  const headers = { "kbn-xsrf": "1", "content-type": "application/json" };
  const body = JSON.stringify({ text: "GET a/_search", responses });
  const made = await fetch(`${url}/api/shares`, { method: "POST", headers, body });
  const page = await open(`${url}/s/${(await made.json()).id}`, { viewport: { width: 390, height: 664 } });
  await responsePane(page).getByText("3 requests, 1 partial").waitFor();
  const { y } = (await responsePane(page).locator(".text-view").boundingBox())!;
  expect(664 - y).toBeGreaterThan(150);
});
