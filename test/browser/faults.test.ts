import { expect, test } from "vitest";
import { WRITE_IN_DOUBT } from "../../core/cluster/errors.ts";
import { breakReply, brokenReplies } from "../support/broken-replies.ts";
import {
  editor,
  editorText,
  open,
  press,
  responsePane,
  send,
  sendAll,
  setEditorText,
} from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const htmlPage = (status) => (route) =>
  route.fulfill({ status, contentType: "text/html", body: "<h1>No</h1>" });
const alertWith = (page, hasText) => page.getByRole("alert").filter({ hasText }).waitFor();

async function shownFor(page, text) {
  await setEditorText(page, text);
  await send(page);
  return responsePane(page).innerText();
}

test("a write whose reply breaks is sent once, shown as incomplete and feeds no chain", async () => {
  const { url, paths } = await startRecordedPage(breakReply);
  const page = await open(url);
  for (const path of brokenReplies) {
    expect.soft(await shownFor(page, `POST ${path}`), path).toContain("This response is incomplete");
  }
  await setEditorText(page, "POST chunked\nGET a/_doc/${body.id}");
  await sendAll(page);
  expect(paths()).toEqual([...brokenReplies, "/chunked"]);
});

test("an incomplete reply is shared as incomplete", async () => {
  const { url } = await startRecordedPage(breakReply);
  const page = await open(url);
  await shownFor(page, "GET chunked");
  await press(page, "Share");
  await page.getByRole("checkbox", { name: /response/i }).check();
  await press(page, "Create short link");
  const reader = await open(await page.getByRole("textbox", { name: "Link", exact: true }).inputValue());
  await responsePane(reader).getByText("holds only its start").waitFor();
});

test("a reply from in front of the cluster is explained", async () => {
  const { url, paths } = await startRecordedPage(({ url }, response) => {
    const headers = { "content-type": "text/html", location: "/login?token=secret" };
    response.writeHead(Number(url.slice(1)) || 521, headers).end("<h1>No</h1>");
  });
  const page = await open(url);
  await page.getByRole("banner").getByText("Not connected").waitFor();
  expect(await shownFor(page, "POST 302")).toMatch(/redirect to http:\/\/127.0.0.1:\d+\/login,/);
  expect(await shownFor(page, "POST 504")).toMatch(/HTML page.*load balancer.*may have taken effect/);
  expect(await shownFor(page, "GET 502")).not.toContain(WRITE_IN_DOUBT);
  expect(await shownFor(page, "POST 526")).toContain("certificate is not trusted");
  expect(paths()).toEqual(["/302", "/504", "/502", "/526"]);
});

test("a write is in doubt when the cluster's answer or the Worker's is lost", async () => {
  const { url, paths } = await startRecordedPage(({ url }, response) =>
    url === "/drop" ? response.destroy() : response.end("{}"),
  );
  const page = await open(url);
  expect(await shownFor(page, "POST drop")).toContain(WRITE_IN_DOUBT);
  expect(paths()).toEqual(["/drop"]);

  await page.route("**/api/console/proxy?*", htmlPage(502));
  expect(await shownFor(page, "POST a/_doc")).toMatch(/HTML page of status 502.*may have taken effect/);
  expect(await shownFor(page, "POST a/_search")).not.toContain(WRITE_IN_DOUBT);
  await page.route("**/api/console/proxy?*", (route) => route.abort());
  expect(await shownFor(page, "POST a/_doc")).toMatch(/did not answer.*may have taken effect/);
  await page.route("**/api/console/proxy?*", htmlPage(200));
  expect(await shownFor(page, "GET a")).toContain("Something other than Searchpad responded");
});

test("a share that cannot be stored names the cause, once, and offers the self-contained link", async () => {
  const page = await open((await startRecordedPage()).url);
  const error = { code: "storage_quota", message: "Its storage is over quota." };
  await press(page, "Share");
  for (const [answer, cause] of [
    [(route) => route.fulfill({ status: 429, json: { error } }), /over quota.*self-contained link/],
    [htmlPage(200), /other than Searchpad.*self-contained link/],
  ]) {
    // A second try would reach the Worker and succeed.
    await page.route("**/api/shares", answer, { times: 1 });
    await press(page, "Create short link");
    await alertWith(page, cause);
  }
});

test("a regex that backtracks without end is stopped, and the page stays usable", async () => {
  const { url } = await startRecordedPage((_, response) => response.end(`${"a".repeat(60)}!`));
  const page = await open(url);
  await shownFor(page, "GET a");
  await responsePane(page).locator(".cm-content").press("ControlOrMeta+f");
  await press(page, "Regex");
  const field = responsePane(page).locator(".find-bar input");
  await field.fill("(a+)+$");
  await setEditorText(page, "GET b");
  await page.getByText("Regex too slow").waitFor();
  await field.fill("a{20}");
  await page.getByText("1 of 3").waitFor();
});

test("a share that storage cannot read is not taken for a missing one, and its link stays", async () => {
  const { url } = await startRecordedPage();
  const page = await open(url);
  const error = { code: "storage_failed", message: "Its storage is failing." };
  await page.route("**/api/shares/*", (route) => route.fulfill({ status: 502, json: { error } }));
  const link = `${url}/s/${"0".repeat(24)}`;
  await page.goto(link);
  await alertWith(page, /storage is failing.*Reload the page/);
  expect(page.url()).toBe(link);
});

/** A page that has opened a share which its location lacks until `arrive` is called. */
async function openTooEarly() {
  const { url } = await startRecordedPage();
  const init = { method: "POST", headers: { "kbn-xsrf": "true" }, body: '{"text":"GET shared"}' };
  const { id } = await (await fetch(`${url}/api/shares`, init)).json();
  const page = await open(url, { isFirstVisit: true });
  await page.clock.install();
  await page.route("**/api/shares/*", (route) =>
    route.continue({ url: `${url}/api/shares/${"0".repeat(24)}` }),
  );
  await page.goto(`${url}/s/${id}`);
  await alertWith(page, "keeps trying");
  async function arrive() {
    await page.unrouteAll();
    await page.clock.fastForward(5000);
  }
  return { page, arrive };
}

test("a share opens once it has reached this location", async () => {
  const { page, arrive } = await openTooEarly();
  await arrive();
  await expect.poll(() => editorText(page)).toBe("GET shared");
  expect(await page.getByText("keeps trying").count()).toBe(0);
});

test("a share that arrives late does not interrupt typing", async () => {
  const { page, arrive } = await openTooEarly();
  await setEditorText(page, "GET mine");
  await arrive();
  await page.getByText("The share has arrived").waitFor();
  await editor(page).press("s");
  expect(await editorText(page)).toBe("GET mines");
  await page.clock.fastForward(60_000);
  await press(page, "Open it");
  await expect.poll(() => editorText(page)).toBe("GET shared");
});
