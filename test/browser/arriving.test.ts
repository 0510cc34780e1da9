import type { ServerResponse } from "node:http";
import { expect, test } from "vitest";
import { editor, open, responsePane, responseText, setEditorText } from "../support/browser.ts";
import { startRecordedPage } from "../support/recorded-page.ts";

const HITS = Array.from({ length: 40_000 }, (_, n) => `{"_id":"é${n}-${(n * 2654435761) % 2 ** 32}"}`);
const BODY = Buffer.from(`{"hits":{"hits":[${HITS.join()}]}}`);
const START_BYTES = 800_000;

/** Sends a request whose reply stops after its start, until the test ends or breaks it. */
async function startReceiving(contentType = "application/json") {
  const held: ServerResponse[] = [];
  const { url } = await startRecordedPage((request, response) => {
    if (request.url !== "/books/_search") return void response.end("{}");
    response.writeHead(200, { "content-type": contentType }).write(BODY.subarray(0, START_BYTES));
    held.push(response);
  });
  const page = await open(url);
  await setEditorText(page, "GET books/_search");
  await editor(page).press("ControlOrMeta+Enter");
  const pane = responsePane(page);
  await pane.getByText("Receiving", { exact: true }).waitFor();
  const button = (name: string) => pane.getByRole("button", { name, exact: true });
  const finish = () => held[0].end(BODY.subarray(START_BYTES));
  return { page, pane, button, finish, cut: () => held[0].destroy() };
}

test("the start is shown as only the start, and the end leaves the reader's place and search alone", async () => {
  const { page, pane, button, finish } = await startReceiving();
  await pane.getByText("é1-2654435761").click();
  await pane.getByText("Only the start so far").waitFor();
  expect(await button("Copy response").isDisabled()).toBe(true);
  expect(await button("Download response").isDisabled()).toBe(true);
  expect(await button("Table").count()).toBe(0);
  await page.keyboard.press("ControlOrMeta+f");
  await page.keyboard.insertText("_id");
  await pane.getByText(/^3 of \d+ so far$/).waitFor();
  await page.keyboard.press("Enter");

  finish();
  await pane.getByText("4 of 40,000", { exact: true }).waitFor();
  expect((await responseText(page)).replace(/\s/g, "") === BODY.toString()).toBe(true);
  expect(await pane.getByText("Only the start so far").count()).toBe(0);
  expect(await button("Download response").isEnabled()).toBe(true);
  await button("Table").waitFor();
});

test("a reply that breaks after its start was shown is marked as cut off", async () => {
  const { pane, cut } = await startReceiving();
  await pane.getByText("é1-2654435761").waitFor();
  cut();
  await pane.getByText("This response is incomplete").waitFor();
  expect(await pane.locator(".status-badge").innerText()).toBe("Cut off");
  await pane.getByText("é1-2654435761").waitFor();
});

test("cancelling takes the start away", async () => {
  const { page, pane, button } = await startReceiving();
  await pane.getByText("é1-2654435761").waitFor();
  await button("Cancel").click();
  await pane.getByText("You stopped waiting for the response").waitFor();
  expect(await responseText(page)).toBe("");
});

test("a binary body is offered only once it has ended", async () => {
  const { pane, button, finish } = await startReceiving("application/cbor");
  await pane.getByText("Receiving the response").waitFor();
  expect(await button("Download").count()).toBe(0);
  finish();
  await button("Download").waitFor();
});
