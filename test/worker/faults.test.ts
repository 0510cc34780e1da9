import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { deflateSync, gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { WRITE_IN_DOUBT } from "../../core/cluster/errors.ts";
import { breakReply, brokenReplies } from "../support/broken-replies.ts";
import { describeWithProgram, folderWith, recorderForTest, startSearchpad } from "../support/command.ts";
import { callProxy, clusterStatus, recordedHost, refusalOf, serverForTest } from "../support/proxy.ts";
import { startSelfSignedServer } from "../support/tls.ts";

test.each([false, true])(
  "a broken reply begins, never completes and is asked once (deployed: %s)",
  async (deployed) => {
    const { url, paths } = await recorderForTest(breakReply);
    const server = await serverForTest({
      deployed,
      env: { ES_HOSTS: JSON.stringify([{ url, readOnly: false }]), PUBLIC: "true" },
    });
    for (const path of brokenReplies) {
      const response = await callProxy(server, `POST ${path}`, { body: "{}" });
      await expect(response.text(), path).rejects.toThrow();
    }
    for (const path of brokenReplies) {
      const response = await callProxy(server, `DELETE ${path}`);
      await expect(response.text(), path).rejects.toThrow();
    }
    expect(paths()).toEqual([...brokenReplies, ...brokenReplies]);
  },
);

test("a compressed reply arrives readable, however it is labelled", async () => {
  const text = randomBytes(100_000).toString("hex");
  const { server } = await recordedHost({}, ({ url }, response) => {
    if (url === "/empty") response.writeHead(200, { "content-encoding": "gzip", "content-length": 0 }).end();
    else {
      const compress = url === "/deflate" ? deflateSync : gzipSync;
      response.writeHead(200, { "content-encoding": url.slice(1) }).end(compress(text));
    }
  });
  for (const encoding of ["gzip", "GZIP", "x-gzip", "deflate"]) {
    expect((await (await callProxy(server, `GET /${encoding}`)).text()) === text, encoding).toBe(true);
  }
  expect(await (await callProxy(server, "GET /empty")).text()).toBe("");
});

test.each([
  ["hangs up", (response) => response.destroy(), /closed it without answering/],
  ["is silent", () => {}, /did not answer within 1 s/],
  ["does not speak HTTP", (response) => response.socket.end("hello\r\n\r\n"), /other than HTTP/],
])("when a cluster %s on a kept connection, only a write is in doubt", async (_, fail, cause) => {
  const { server, recorder } = await recordedHost({ timeout: 1000 }, ({ url }, response) =>
    url === "/" ? response.end("{}") : fail(response),
  );
  for (const line of ["POST /a/_doc", "DELETE /a", "POST /a/_search"]) {
    await (await callProxy(server, "GET /")).text();
    const { message } = await refusalOf(callProxy(server, line));
    expect(message).toMatch(cause);
    expect(message.includes(WRITE_IN_DOUBT)).toBe(line !== "POST /a/_search");
  }
  expect(recorder.requests.map(({ url }) => url)).toEqual(["/", "/a/_doc", "/", "/a", "/", "/a/_search"]);
});

test("a PUT or DELETE without a body is not repeated, whatever went before", async () => {
  const { server, recorder } = await recordedHost({}, ({ url }, response) =>
    url === "/drop" ? response.destroy() : response.end("{}"),
  );
  const lines = ["GET /", "PUT /a", "PUT /drop", "GET /", "DELETE /a", "DELETE /drop"];
  for (const line of lines) await (await callProxy(server, line)).text();
  expect(recorder.requests.map(({ method, url }) => `${method} ${url}`)).toEqual(lines);
});

test("a refused connection is named", async () => {
  const { server, recorder } = await recordedHost();
  await recorder.close();
  expect((await refusalOf(callProxy(server, "GET /"))).message).toContain("refused the connection");
});

test("https:// for a plain port is named", async () => {
  const { url } = await recorderForTest();
  const server = await serverForTest({ env: { ES_HOSTS: url.replace("http", "https") } });
  expect((await refusalOf(callProxy(server, "PUT /a"))).message).toMatch(/TLS handshake. Nothing was sent/);
});

describeWithProgram("openssl", () => {
  test("a certificate is named as bad until its CA is trusted", async () => {
    const cluster = await startSelfSignedServer();
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    expect((await refusalOf(callProxy(server, "PUT /a"))).message).toMatch(/certificate.*Nothing was sent/);

    const serve = ["serve", "--no-open", "--port", "0", "--data", folderWith(), "--es", cluster.url];
    const { child, finished } = startSearchpad(serve, {
      env: { NODE_EXTRA_CA_CERTS: cluster.certificateFile },
    });
    onTestFinished(async () => {
      child.kill();
      await finished;
    });
    const url = /http:\/\/[\w.]+:\d+/.exec(String(await once(child.stdout, "data")))[0];
    for (const line of ["GET /", "PUT /a"]) expect(clusterStatus(await callProxy({ url }, line))).toBe(200);
  });
});

test("a redirect says where it leads, without secrets", async () => {
  const { server, recorder } = await recordedHost({}, (_, response) => {
    const location = `${recorder.url.replace("//", "//me:secret@")}/login;id=secret?token=secret#secret`;
    response.writeHead(302, { location }).end();
  });
  const { headers } = await callProxy(server, "DELETE /a");
  expect(headers.get("x-console-proxy-location")).toBe(`${recorder.url}/login`);
  expect([...headers].join()).not.toContain("secret");
  expect(recorder.requests).toHaveLength(1);
});

test("a small reply is whole, whether it comes at once, in pieces or after its headers", async () => {
  const text = '{"id":9007199254740993,"title":"é"}';
  const bytes = Buffer.from(text);
  let finish = () => {};
  const { server } = await recordedHost({}, ({ url }, response) => {
    const sent = Number(url.slice(1));
    response.writeHead(200, { "content-length": bytes.length }).flushHeaders();
    response.write(bytes.subarray(0, sent));
    finish = () => response.end(bytes.subarray(sent));
  });
  for (const sent of [bytes.length, bytes.length - 3, 1, 0]) {
    const response = await callProxy(server, `GET /${sent}`);
    finish();
    expect(await response.text()).toBe(text);
  }
});

test("a small reply that stalls is broken off at the timeout", async () => {
  const { server } = await recordedHost({ timeout: 1000 }, ({ url }, response) => {
    response.writeHead(200, { "content-length": 10 }).flushHeaders();
    response.write(url.slice(1));
  });
  for (const line of ["GET /", "GET /half"]) {
    const response = await callProxy(server, line);
    await expect(response.text(), line).rejects.toThrow();
  }
});
