import { expect, test } from "vitest";
import { editor, open, press, responsePane, send, sendAll, setEditorText } from "../support/browser.ts";
import { recordedHost } from "../support/proxy.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const badges = (page) => responsePane(page).locator(".status-badge").allInnerTexts();

async function historyBadges(page) {
  await press(page, "History");
  const list = page.getByRole("listbox", { name: "Sent requests" });
  await list.waitFor();
  return list.locator(".status-badge").allInnerTexts();
}

const WAYS_OUT = {
  reloading: (page) => page.reload(),
  "going elsewhere and back": async (page) => {
    await page.goto("about:blank");
    await page.goBack();
  },
  "closing the editor tab": (page) => page.getByRole("tab", { name: "Tour" }).press("Delete"),
};

test.each(Object.keys(WAYS_OUT))("%s drops the queue, and History has what left", async (way) => {
  const slow = Promise.withResolvers<void>();
  const { url, paths } = await startRecordedPage(async (request, response) => {
    if (request.url === "/slow") await slow.promise;
    response.end("{}");
  });
  const page = await open(url);
  await setEditorText(page, "GET slow\nDELETE a/_doc/1");
  await editor(page).press("ControlOrMeta+a");
  await editor(page).press("ControlOrMeta+Enter");
  await expect.poll(paths).toEqual(["/slow"]);
  await WAYS_OUT[way](page);
  slow.resolve();

  await setEditorText(page, "GET later");
  await send(page);
  expect(await historyBadges(page)).toEqual(["200", "Outcome unknown"]);
  expect(paths()).toEqual(["/slow", "/later"]);
});

const FAULTS = {
  silent: () => undefined,
  dropped: (response) => response.destroy(),
  gateway: (response) => response.writeHead(504, { "content-type": "text/html" }).end("<h1>Timeout</h1>"),
  cut: (response) =>
    response.writeHead(200, { "content-length": "100" }).write("{", () => response.destroy()),
};

test("a write in doubt stops the queue, and a read with the same fault does not", async () => {
  const { recorder, server } = await recordedHost({ timeout: 700 }, ({ url }, response) => {
    const fault = FAULTS[url.split("/")[1]!];
    return fault ? fault(response) : response.end("{}");
  });
  const page = await open(server.url);
  const deletions = () => recorder.requests.filter(({ method }) => method === "DELETE").length;
  for (const fault of Object.keys(FAULTS)) {
    await setEditorText(page, `POST ${fault}/_doc\n{}\nDELETE a/_doc/1`);
    await sendAll(page);
    await responsePane(page).getByRole("button", { name: "Skipped" }).click();
    await responsePane(page).getByText("A write before it may have taken effect").waitFor();
  }
  expect(deletions()).toBe(0);

  await setEditorText(page, "GET dropped/_search\nDELETE a/_doc/1");
  await sendAll(page);
  expect(await badges(page)).toEqual(["Failed", "200 OK"]);
  expect(await historyBadges(page)).toEqual([
    "200",
    "Failed",
    "Cut off",
    "504",
    "Outcome unknown",
    "Outcome unknown",
  ]);
});

test("History shows a failed bulk and a refusal for what they are", async () => {
  const { url } = await startRecordedPage((_request, response) => {
    const item = { index: { status: 400, error: { type: "mapper_parsing_exception", reason: "No." } } };
    response.writeHead(200, { "content-type": "application/json" });
    response.end(JSON.stringify({ took: 1, errors: true, items: [item] }));
  });
  const page = await open(url);
  await setEditorText(page, 'POST a/_bulk\n{"index":{}}\n{}\nGET a\nCookie: a=b');
  await sendAll(page);
  expect(await historyBadges(page)).toEqual(["Refused", expect.stringContaining("failed")]);
  expect(await page.getByRole("dialog").locator(".status-badge-success").count()).toBe(0);
});
