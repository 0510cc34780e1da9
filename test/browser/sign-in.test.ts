import { expect, onTestFinished, test } from "vitest";
import { editor, editorText, open, responsePane, send, sendAll, setEditorText } from "../support/browser.ts";
import { isPagesOwn } from "../support/recorded-page.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

const PASSWORD = "pä:ß 日本😀";
const BASIC = `Basic ${Buffer.from(`reader:${PASSWORD}`).toString("base64")}`;

function guard({ url, headers }, response) {
  const isAdmitted = url === "/public" || [BASIC, "ApiKey aWQ6a2V5"].includes(headers.authorization);
  response.writeHead(isAdmitted ? 200 : 401, { "www-authenticate": 'Basic realm="security"' });
  response.end(isAdmitted ? '{"id":"next","version":{"number":"9.1.0"}}' : "{}");
}

async function start(env = {}) {
  const [first, second, stored] = await Promise.all([1, 2, 3].map(() => startRecorder(guard)));
  const hosts = [
    first!.url,
    { url: second!.url, name: "Second" },
    { url: stored!.url, name: "Stored", apiKey: "old" },
  ];
  const server = await startServer({
    env: { ES_HOSTS: JSON.stringify(hosts), ...env },
    deployed: "ACCESS_TOKEN" in env,
  });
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
  await page.keyboard.type("reader");
  await page.keyboard.press("Tab");
  await page.keyboard.insertText(PASSWORD);
  await page.keyboard.press("Enter");
  await expect.poll(() => badges(page)).toEqual(["200 OK", "200 OK", "200 OK"]);
  await page.getByRole("banner").getByText("Elasticsearch 9.1.0").waitFor();
  expect(await editorText(page)).toBe("PUT public\nGET a\nGET ${body.id}");
  expect(await editor(page).evaluate((element) => element === document.activeElement)).toBe(true);
  const paths = first.requests.map(({ url }) => url).filter((url) => !isPagesOwn(url));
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

test("signing out forgets typed credentials in every window", async () => {
  const { page, first } = await start({ ACCESS_TOKEN: "sesame" });
  await page.getByLabel("Access token").fill("sesame");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Sign out" }).waitFor();
  const other = await page.context().newPage();
  await other.goto(page.url());
  const forget = (window) => window.getByRole("button", { name: "Forget credentials" });
  for (const window of [page, other]) {
    await setEditorText(window, "GET a");
    await send(window);
    await signIn(window.getByRole("form", { name: "Sign in" }), PASSWORD);
    await expect.poll(() => badges(window)).toEqual(["200 OK"]);
    await forget(window).waitFor();
  }

  await page.getByRole("button", { name: "Sign out" }).click();
  for (const window of [page, other]) await forget(window).waitFor({ state: "detached" });
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await page.getByLabel("Access token").fill("sesame");
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await send(other);
  expect(first.requests.findLast(({ url }) => url === "/a")!.headers.authorization).toBeUndefined();
});
