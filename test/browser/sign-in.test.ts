import { expect, onTestFinished, test } from "vitest";
import { responsePane, send, sendAll, setEditorText, useBrowser } from "../support/browser.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

const open = useBrowser();

const PASSWORD = "pä:ß 日本😀";
const BASIC = `Basic ${Buffer.from(`reader:${PASSWORD}`).toString("base64")}`;

function guard({ url, headers }, response) {
  const isAdmitted = url === "/public" || [BASIC, "ApiKey aWQ6a2V5"].includes(headers.authorization);
  response.writeHead(isAdmitted ? 200 : 401, { "www-authenticate": 'Basic realm="security"' });
  response.end(isAdmitted ? '{"id":"next","version":{"number":"9.1.0"}}' : "{}");
}

async function start() {
  const [first, second, stored] = await Promise.all([1, 2, 3].map(() => startRecorder(guard)));
  const hosts = [
    first!.url,
    { url: second!.url, name: "Second" },
    { url: stored!.url, name: "Stored", apiKey: "old" },
  ];
  const server = await startServer({ env: { ES_HOSTS: JSON.stringify(hosts) } });
  onTestFinished(
    async () => void (await Promise.all([server, first, second, stored].map((part) => part!.close()))),
  );
  const page = await open(server.url);
  const form = page.getByRole("form", { name: "Sign in" });
  return { page, form, first: first!, second: second! };
}

const badges = (page) => responsePane(page).locator(".status-badge").allInnerTexts();

async function signIn(form, password: string) {
  await form.getByLabel("Username").fill("reader");
  await form.getByLabel("Password").fill(password);
  await form.getByLabel("Password").press("Enter");
}

test("a 401 offers a password, repeats only what was refused, and stores nothing", async () => {
  const { page, form, first } = await start();
  await page.getByRole("banner").getByText("Not signed in").waitFor();
  await setEditorText(page, "PUT public\nGET a\nGET ${body.id}");
  await sendAll(page);
  expect(await badges(page)).toEqual(["200 OK", "401 Unauthorized", "Not sent"]);

  await signIn(form, "wrong");
  await form.getByText("refused those credentials").waitFor();
  await signIn(form, PASSWORD);
  await expect.poll(() => badges(page)).toEqual(["200 OK", "200 OK", "200 OK"]);
  await page.getByRole("banner").getByText("Elasticsearch 9.1.0").waitFor();
  const paths = first.requests.map(({ url }) => url).filter((url) => url !== "/");
  expect(paths).toEqual(["/public", "/a", "/a", "/a", "/next"]);

  await page.reload();
  await page.getByRole("banner").getByText("Not signed in").waitFor();
  const stored = JSON.stringify([
    await page.context().storageState({ indexedDB: true }),
    await page.evaluate(() => ({ ...sessionStorage })),
  ]);
  expect(stored).toContain("PUT public");
  expect(stored).not.toContain(PASSWORD);
  expect(stored).not.toContain(BASIC.slice("Basic ".length));
});

test("an API key goes to its own host alone, until it is forgotten", async () => {
  const { page, form, first, second } = await start();
  const picker = page.getByRole("combobox", { name: "Host" });
  await setEditorText(page, "GET a");
  await send(page);
  await form.getByRole("button", { name: "Use an API key" }).click();
  await form.getByLabel("API key").fill("id:key");
  await form.getByRole("button", { name: "Sign in and retry" }).click();
  await expect.poll(() => badges(page)).toEqual(["200 OK"]);

  await picker.selectOption({ label: "Second" });
  await send(page);
  await form.getByText("Second").waitFor();
  expect(second.requests.filter(({ headers }) => headers.authorization)).toEqual([]);

  await picker.selectOption({ label: "Stored" });
  await send(page);
  expect(await badges(page)).toEqual(["401 Unauthorized"]);
  expect(await form.count()).toBe(0);

  await picker.selectOption({ index: 0 });
  await page.getByRole("button", { name: "Forget credentials" }).click();
  await send(page);
  expect(first.requests.findLast(({ url }) => url === "/a")!.headers.authorization).toBeUndefined();
});
