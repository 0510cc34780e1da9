import { expect, test } from "vitest";
import { open, responsePane, send, setEditorText } from "../support/browser.ts";
import { recorderForTest } from "../support/command.ts";
import { serverForTest } from "../support/proxy.ts";

test("a read-only host is marked, and its refusal is explained", async () => {
  const recorder = await recorderForTest();
  const hosts = [
    { url: `${recorder.url}/live`, name: "Live", readOnly: true },
    { url: `${recorder.url}/staging`, name: "Staging" },
  ];
  const page = await open((await serverForTest({ env: { ES_HOSTS: JSON.stringify(hosts) } })).url);
  const mark = page.getByText("Read-only", { exact: true });
  const writes = () => recorder.requests.filter(({ method }) => method === "PUT").map(({ url }) => url);
  await mark.waitFor();

  await setEditorText(page, "PUT books");
  await send(page);
  await expect
    .poll(() => responsePane(page).innerText())
    .toMatch(/Refused.*is read-only, so PUT \/books was not sent.*allows writing/s);
  expect(writes()).toEqual([]);

  await page.getByRole("combobox", { name: "Host" }).selectOption({ label: "Staging" });
  await mark.waitFor({ state: "detached" });
  await send(page);
  expect(writes()).toEqual(["/staging/books"]);
});

test("at 390 px the mark leaves room for the name of the host", async () => {
  const recorder = await recorderForTest();
  const hosts = ["Production", "Staging"].map((name) => ({
    url: `${recorder.url}/${name}`,
    name,
    readOnly: true,
  }));
  const page = await open((await serverForTest({ env: { ES_HOSTS: JSON.stringify(hosts) } })).url);
  const width = async () => (await page.getByRole("combobox", { name: "Host" }).boundingBox())!.width;
  await page.getByText("Read-only", { exact: true }).waitFor();
  const whole = await width();
  await page.setViewportSize({ width: 390, height: 740 });
  expect(await width()).toBeGreaterThan(whole * 0.8);
});

test("a destructive request is refused without a question, and without leaving the page", async () => {
  const recorder = await recorderForTest();
  const hosts = [{ url: recorder.url, readOnly: true }];
  const page = await open((await serverForTest({ env: { ES_HOSTS: JSON.stringify(hosts) } })).url);
  const calls: string[] = [];
  page.on("request", (request) => calls.push(request.url()));
  await setEditorText(page, "DELETE books?pretty");
  await send(page);
  expect(await responsePane(page).innerText()).toMatch(/Refused.*read-only.*DELETE \/books /s);
  expect(calls.filter((url) => url.includes("method=DELETE"))).toEqual([]);
});
