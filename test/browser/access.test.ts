import LZString from "lz-string";
import { expect, test } from "vitest";
import { startAccessTeam } from "../support/access-team.ts";
import { editor, editorText, open, responsePane, setEditorText } from "../support/browser.ts";
import { recorderForTest } from "../support/command.ts";
import { serverForTest } from "../support/proxy.ts";

async function deploy(env: Record<string, string> = { ACCESS_TOKEN: "sesame" }) {
  const cluster = await recorderForTest(({ url }, response) => {
    const body = url.includes("alias") ? '{"lighthouses":{"aliases":{}}}' : "{}";
    response.writeHead(200, { "content-type": "application/json" }).end(body);
  });
  const server = await serverForTest({ env: { ES_HOSTS: cluster.url, ...env }, deployed: true });
  const writes = () => cluster.requests.filter(({ method }) => method === "PUT").map(({ url }) => url);
  return { url: server.url, writes };
}

async function signIn(page, token = "sesame") {
  await page.getByLabel("Access token").fill(token);
  await page.keyboard.press("Enter");
}

const signOutButton = (page) => page.getByRole("button", { name: "Sign out" });

async function startSending(page, text) {
  await setEditorText(page, text);
  await editor(page).press("ControlOrMeta+Enter");
}

test("a short link opens after signing in, and signing out lasts", async () => {
  const { url } = await deploy();
  const headers = { "kbn-xsrf": "1", "x-searchpad-token": "sesame", "content-type": "application/json" };
  const made = await fetch(`${url}/api/shares`, { method: "POST", headers, body: '{"text":"GET shared"}' });
  const page = await open(`${url}/s/${(await made.json()).id}`);
  await signIn(page, "wrong");
  await page.getByText("The access token is wrong.").waitFor();
  await signIn(page);
  await expect.poll(() => editorText(page)).toBe("GET shared");
  await signOutButton(page).click();
  await page.getByText("You are not signed in").waitFor();
  await page.reload();
  await page.getByLabel("Access token").waitFor();
  expect(await editorText(page)).toBe("GET shared");
});

test("a load_from link survives a reload before signing in", async () => {
  const { url } = await deploy();
  const page = await open(
    `${url}/#/console?load_from=data:text/plain,${LZString.compressToEncodedURIComponent("GET linked")}`,
  );
  await page.getByLabel("Access token").waitFor();
  await page.reload();
  await signIn(page);
  await expect.poll(() => editorText(page)).toBe("GET linked");
});

test("a write that was turned away goes out once after signing in, and never after declining", async () => {
  const { url, writes } = await deploy();
  const page = await open(url);
  const decline = () => page.getByRole("button", { name: "Not now" }).click();
  await decline();
  await startSending(page, "PUT early");
  await decline();
  await page.getByText("Nothing was sent").waitFor();
  await page.getByRole("button", { name: "Sign in" }).click();
  await signIn(page);
  await signOutButton(page).waitFor();

  await page.context().clearCookies();
  await setEditorText(page, "PUT declined\nPUT next");
  await editor(page).press("ControlOrMeta+a");
  await editor(page).press("ControlOrMeta+Enter");
  await decline();
  await responsePane(page).getByText("Nothing was sent").waitFor();
  await startSending(page, "PUT wanted");
  await signIn(page);
  await responsePane(page).locator(".cm-content").waitFor();
  expect(writes()).toEqual(["/wanted"]);
  expect(await editorText(page)).toBe("PUT wanted");
});

test("definitions and live names arrive after signing in", async () => {
  const page = await open((await deploy()).url);
  await page.getByRole("button", { name: "Not now" }).click();
  await setEditorText(page, "");
  await page.keyboard.type("GET l");
  await page.getByRole("button", { name: "Sign in" }).click();
  await signIn(page);
  await signOutButton(page).waitFor();
  await editor(page).press("i");
  await page.getByRole("option", { name: /lighthouses/ }).waitFor();
});

test.each(["refused", "redirected"])("an expired Access session is %s, and can be renewed", async (how) => {
  const team = await startAccessTeam();
  const { url, writes } = await deploy(team.env);
  const page = await open(url);
  const hold = async (claims = {}) =>
    page.context().addCookies([{ name: "CF_Authorization", value: await team.sign(claims), url }]);
  const proceed = () => page.getByRole("button", { name: "Continue" }).click();
  await page.getByRole("dialog").waitFor();
  await hold();
  await proceed();
  await page.getByText("Unknown version").waitFor();

  await hold({ exp: 1 });
  if (how === "redirected") {
    const redirect = { status: 302, headers: { location: team.env.ACCESS_TEAM_DOMAIN } };
    await page.route(/console\/proxy/, (route) => route.fulfill(redirect), { times: 1 });
  }
  await startSending(page, "PUT wanted");
  await page.getByRole("link", { name: "Sign in again" }).waitFor();
  await hold();
  await proceed();
  await expect.poll(writes).toEqual(["/wanted"]);
});

test("the page names a wrong variable", async () => {
  const page = await open((await deploy({ PUBLIC: "maybe" })).url);
  expect(await page.getByRole("alert").innerText()).toContain("PUBLIC must be true or false.");
});
