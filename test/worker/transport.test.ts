import { createHash, randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { callProxy, clusterStatus, recordedHost, refusalOf, serverForTest } from "../support/proxy.ts";
import { listen } from "../support/recorder.ts";

const json = { "content-type": "application/json" };

test("any reply comes back as 200, with its status, type and warnings, and nothing else", async () => {
  const body = '{"n":9007199254740993, "f":1.0}';
  const { server } = await recordedHost({}, (_, response) => {
    const secrets = { "set-cookie": "a=b", "www-authenticate": "Basic", "access-control-allow-origin": "*" };
    response.writeHead(401, "Who Are You", { ...json, ...secrets, warning: ['299 a "one"', '299 a "two"'] });
    response.end(body);
  });
  const response = await callProxy(server, "GET /");
  expect([response.status, await response.text()]).toEqual([200, body]);
  const headers = Object.fromEntries(response.headers);
  expect(headers).toMatchObject({
    ...json,
    "x-console-proxy-status-code": "401",
    "x-console-proxy-status-text": "Who Are You",
    warning: '299 a "one", 299 a "two"',
  });
  expect(Object.keys(headers).join()).not.toMatch(/cookie|authenticate|access-control/);
});

test("an HTML reply is sandboxed", async () => {
  const { server } = await recordedHost({}, (_, response) => {
    response.writeHead(503, { "content-type": "text/html" }).end("<script>1</script>");
  });
  expect(Object.fromEntries((await callProxy(server, "GET /")).headers)).toMatchObject({
    "content-security-policy": "sandbox; default-src 'none'",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  });
});

test("a redirect is shown, not followed", async () => {
  const { server, recorder } = await recordedHost({}, (_, response) => {
    response.writeHead(307, { location: "/elsewhere" }).end();
  });
  expect(clusterStatus(await callProxy(server, "POST /a", { body: "{}" }))).toBe(307);
  expect(recorder.requests.map(({ url }) => url)).toEqual(["/a"]);
});

test("a gzip reply arrives readable", async () => {
  const { server } = await recordedHost({}, (_, response) => {
    response.writeHead(200, { ...json, "content-encoding": "gzip" }).end(gzipSync('{"a":1}'));
  });
  expect(await (await callProxy(server, "GET /")).text()).toBe('{"a":1}');
});

test("a large binary body survives both ways", async () => {
  const { server } = await recordedHost({}, (request, response) => response.end(request.body));
  const body = randomBytes(20_000_000);
  const echoed = await (await callProxy(server, "POST /_bulk", { body })).bytes();
  const digest = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
  expect(digest(echoed)).toBe(digest(body));
});

test("the reply's start arrives before its end is written", async () => {
  let finish = () => {};
  const { server } = await recordedHost({}, (_, response) => {
    response.writeHead(200, json).write("[1,");
    finish = () => response.end("2]");
  });
  const reader = (await callProxy(server, "GET /")).body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await reader.read()).value).toBe("[1,");
  finish();
  expect((await reader.read()).value).toBe("2]");
});

test("the body's start arrives before its end is written", async () => {
  const started = Promise.withResolvers<void>();
  const cluster = await listen((request, response) => request.once("data", started.resolve).pipe(response));
  onTestFinished(cluster.close);
  const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
  async function* parts() {
    yield Buffer.from("first ");
    await started.promise;
    yield Buffer.from("second");
  }
  const response = await callProxy(server, "POST /_bulk", { body: ReadableStream.from(parts()) });
  expect(await response.text()).toBe("first second");
});

test("a silent cluster times out", async () => {
  const { server } = await recordedHost({ timeout: 200 }, () => {});
  expect(await refusalOf(callProxy(server, "POST /a"))).toMatchObject({
    status: 504,
    message: expect.stringContaining("0.2 s"),
  });
});

test.each(["dies", "stalls"])("a reply that %s part-way is never complete", async (fault) => {
  let die = () => {};
  const { server } = await recordedHost({ timeout: 3000 }, (_, response) => {
    response.writeHead(200, json).write("[1,");
    die = () => response.destroy();
  });
  const response = await callProxy(server, "GET /");
  if (fault === "dies") die();
  await expect(response.text()).rejects.toThrow();
});

test("a cluster that hangs up is asked once", async () => {
  const { server, recorder } = await recordedHost({}, (_, response) => response.destroy());
  expect(await refusalOf(callProxy(server, "POST /a?secret=1"))).toEqual({
    status: 502,
    code: "unreachable",
    message: expect.not.stringContaining("secret"),
  });
  expect(recorder.requests).toHaveLength(1);
});

test("a stopped cluster is unreachable", async () => {
  const { server, recorder } = await recordedHost();
  await recorder.close();
  expect(await refusalOf(callProxy(server, "GET /"))).toMatchObject({
    status: 502,
    message: expect.stringContaining(recorder.url),
  });
});

test("a caller that leaves mid-reply ends the cluster's connection", async () => {
  let isClosed = false;
  const { server } = await recordedHost({}, (_, response) => {
    const writing = setInterval(() => response.write("1,"), 20);
    response.on("close", () => {
      clearInterval(writing);
      isClosed = true;
    });
  });
  await (await callProxy(server, "GET /")).body.cancel();
  await expect.poll(() => isClosed).toBe(true);
});

test("a refusal reaches a caller who is still uploading", async () => {
  const { server, recorder } = await recordedHost();
  const body = Buffer.alloc(30_000_000);
  expect((await refusalOf(callProxy(server, "POST /../_bulk", { body }))).status).toBe(400);
  await recorder.close();
  expect((await refusalOf(callProxy(server, "POST /_bulk", { body }))).status).toBe(502);
});

test("an early answer reaches a caller who is still uploading", async () => {
  const cluster = await listen((request, response) =>
    response.writeHead(413, json).end("{}", () => request.resume()),
  );
  onTestFinished(cluster.close);
  const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
  const response = await callProxy(server, "POST /_bulk", { body: Buffer.alloc(30_000_000) });
  expect([clusterStatus(response), await response.text()]).toEqual([413, "{}"]);
});
