import { createHash } from "node:crypto";
import { generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { parseAccessSettings } from "../../core/deployment/settings.ts";
import { startAccessTeam } from "../support/access-team.ts";
import { recorderForTest } from "../support/command.ts";
import { refusalOf, serverForTest } from "../support/proxy.ts";

const deploy = (env) => serverForTest({ env, deployed: true });
const read = (server, headers = {}) => fetch(`${server.url}/api/console/es_config`, { headers });
const cookieIn = (response) => ({ cookie: response.headers.get("set-cookie").split(";")[0] });

function signIn(server, token, headers = {}) {
  const init = { method: "POST", headers: { "kbn-xsrf": "1", ...headers }, body: JSON.stringify({ token }) };
  return fetch(`${server.url}/api/session`, init);
}

test("the token buys a cookie that expires, dies with the token and can be given up", async () => {
  const server = await deploy({ ACCESS_TOKEN: "sésame" });
  const reply = await signIn(server, " sésame\n");
  expect(reply.headers.get("set-cookie")).toMatch(/; Max-Age=604800; Path=\/; HttpOnly; SameSite=Lax$/);
  expect(await (await read(server, cookieIn(reply))).json()).toMatchObject({ session: "token" });
  expect((await read(await deploy({ ACCESS_TOKEN: "other" }), cookieIn(reply))).status).toBe(401);

  const key = createHash("sha256").update("searchpad session sésame").digest();
  for (const [time, status] of Object.entries({ "1 minute": 200, "1 minute ago": 401 })) {
    const value = await new SignJWT().setProtectedHeader({ alg: "HS256" }).setExpirationTime(time).sign(key);
    expect((await read(server, { cookie: `searchpad-session=${value}` })).status).toBe(status);
  }

  const secure = await signIn(server, "sésame", {
    origin: "https://pad.example",
    "sec-fetch-site": "same-origin",
  });
  expect(secure.headers.get("set-cookie")).toMatch(/^__Host-.*; Secure/);
  expect((await read(server, cookieIn(secure))).status).toBe(200);

  const out = await fetch(`${server.url}/api/session`, { method: "DELETE", headers: { "kbn-xsrf": "1" } });
  expect(out.headers.get("set-cookie")).toMatch(/^searchpad-session=; Max-Age=0/);
});

test("a bad sign-in is refused with its cause", async () => {
  const server = await deploy({ ACCESS_TOKEN: "sesame" });
  const statuses = [];
  for (const token of ["wrong", "", 7, "x".repeat(17_000)])
    statuses.push((await signIn(server, token)).status);
  expect(statuses).toEqual([401, 400, 400, 413]);
  expect((await signIn(server, "sesame", { origin: "https://other.example" })).status).toBe(403);
});

test.each([
  ["form", (server) => signIn(server, "wrong")],
  ["header", (server) => read(server, { "x-searchpad-token": "wrong" })],
])("wrong guesses through the %s are limited, and a session carries on", async (_way, guess) => {
  const server = await deploy({ ACCESS_TOKEN: "sesame" });
  const cookie = cookieIn(await signIn(server, "sesame"));
  let last = await guess(server);
  for (let count = 0; count < 45 && last.status === 401; count++) last = await guess(server);
  expect([last.status, last.headers.get("retry-after")]).toEqual([429, "60"]);
  expect((await signIn(server, "sesame")).status).toBe(429);
  expect((await read(server, { "x-searchpad-token": "sesame" })).status).toBe(429);
  expect((await read(server, cookie)).status).toBe(200);
});

test("guesses made as cookies are limited too, and a right one then looks like the rest", async () => {
  const server = await deploy({ ACCESS_TOKEN: "sesame" });
  const right = cookieIn(await signIn(server, "sesame"));
  const wrong = cookieIn(await signIn(await deploy({ ACCESS_TOKEN: "other" }), "other"));
  let last = await read(server, wrong);
  expect(last.headers.get("set-cookie")).toMatch(/^searchpad-session=; Max-Age=0/);
  for (let count = 0; count < 45 && last.status === 401; count++) last = await read(server, wrong);
  expect([last.status, (await read(server, right)).status]).toEqual([429, 429]);
});

test("Cloudflare Access admits only what the team signed for this application", async () => {
  const team = await startAccessTeam();
  const server = await deploy(team.env);
  const good = await team.sign();
  expect((await read(server, { "cf-access-jwt-assertion": good })).status).toBe(200);
  expect((await read(server, { cookie: `a=b; CF_Authorization=${good}` })).status).toBe(200);
  for (const [assertion, hint] of [
    [await team.sign({ exp: 1 }), "expired"],
    [await team.sign({ exp: undefined }), "verified"],
    [await team.sign({ aud: "other" }), "ACCESS_AUD"],
    [await team.sign({ iss: "other" }), "ACCESS_TEAM_DOMAIN"],
    [await team.sign({}, (await generateKeyPair("RS256")).privateKey), "verified"],
    [await team.sign({}, new Uint8Array(32), "HS256"), "verified"],
    [new UnsecuredJWT({ aud: "pad" }).encode(), "verified"],
    ["nonsense", "verified"],
  ]) {
    expect(await refusalOf(read(server, { "cf-access-jwt-assertion": assertion }))).toEqual({
      status: 401,
      code: "access_required",
      message: expect.stringContaining(hint),
    });
  }
  expect(team.requests.map(({ url }) => url)).toEqual(["/cdn-cgi/access/certs"]);
});

test("a cookie that was accepted still expires", async () => {
  const server = await deploy({ ACCESS_TOKEN: "sésame" });
  const key = createHash("sha256").update("searchpad session sésame").digest();
  const value = await new SignJWT().setProtectedHeader({ alg: "HS256" }).setExpirationTime("4 s").sign(key);
  const status = async () => (await read(server, { cookie: `searchpad-session=${value}` })).status;
  expect(await status()).toBe(200);
  await expect.poll(status, { timeout: 10_000 }).toBe(401);
});

test("keys that cannot be fetched admit nobody", async () => {
  const team = await startAccessTeam();
  const broken = await recorderForTest((_request, response) => response.writeHead(503).end());
  const server = await deploy({ ...team.env, ACCESS_TEAM_DOMAIN: broken.url });
  const refusal = await refusalOf(read(server, { "cf-access-jwt-assertion": await team.sign() }));
  expect(refusal).toMatchObject({ status: 502, code: "access_keys_unavailable" });
});

test.each([
  "acme",
  " Acme.cloudflareaccess.com/ ",
  "http://acme.cloudflareaccess.com",
  "https://acme.cloudflareaccess.com/cdn-cgi/access/certs",
])("the team domain may be written %j", (domain) => {
  const { application } = parseAccessSettings({ ACCESS_TEAM_DOMAIN: domain, ACCESS_AUD: "a, b" });
  expect(application).toEqual({ issuer: "https://acme.cloudflareaccess.com", audiences: ["a", "b"] });
});

test.each([
  [{ ACCESS_AUD: "hunter2" }, "ACCESS_TEAM_DOMAIN is missing"],
  [{ ACCESS_TEAM_DOMAIN: "hunter2" }, "ACCESS_AUD is missing"],
  [{ ACCESS_TEAM_DOMAIN: "hunter2 !", ACCESS_AUD: "hunter2" }, "ACCESS_TEAM_DOMAIN must"],
])("%j is named, and not shown", async (env, hint) => {
  const { status, message } = await refusalOf(read(await deploy(env)));
  expect([status, message]).toEqual([500, expect.stringContaining(hint)]);
  expect(message).not.toContain("hunter2");
});

test("only an admitted caller hears of a fault in ES_HOSTS", async () => {
  const server = await deploy({ ACCESS_TOKEN: "sesame", ES_HOSTS: "[broken" });
  expect((await refusalOf(read(server))).message).not.toContain("ES_HOSTS");
  expect((await refusalOf(read(server, { "x-searchpad-token": "sesame" }))).message).toContain("ES_HOSTS");
});
