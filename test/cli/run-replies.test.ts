import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  bin,
  describeWithProgram,
  folderWith,
  recorderForTest,
  runText,
  searchpad,
  startSearchpad,
} from "../support/command.ts";
import { startRecorder } from "../support/recorder.ts";
import { startSelfSignedServer } from "../support/tls.ts";

const json = { "content-type": "application/json" };
const exact = '{"b":9007199254740993,"a":1.0}';

/** Answers `GET 404` with 404. */
function answerWithPath(request, response) {
  response.writeHead(Number(request.url.slice(1)), { location: "/200" }).end("{}");
}

test("a response reaches standard output byte for byte, and nothing else does", async () => {
  const bytes = Buffer.from([0xff, 0x00, 0x1b, 0xc3]);
  const { url } = await recorderForTest((_, response) => {
    response.setHeader("warning", ['299 X-1 "old, \\"very\\" old"', '299 X-1 "second"']).end(bytes);
  });
  const result = await runText(url, "GET a");
  expect(result.bytes).toEqual(bytes);
  expect(result.stderr).toMatch(/^<stdin>:1: GET \/a {2}200 OK {2}\d+ ms\n/);
  expect(result.stderr).toContain('<stdin>:1: warning: old, "very" old\n<stdin>:1: warning: second\n');
});

test("each response starts on a line of its own", async () => {
  const { url } = await recorderForTest((request, response) =>
    response.end(request.url === "/cat" ? "x\n" : exact),
  );
  expect((await runText(url, "GET a\nGET cat\nGET a")).stdout).toBe(`${exact}\nx\n${exact}`);
});

describeWithProgram("script", () => {
  // Other systems have a `script` that takes different flags.
  test.runIf(process.platform === "linux")("a terminal gets JSON indented, with every digit", async () => {
    const { url } = await recorderForTest((_, response) => response.writeHead(200, json).end(exact));
    const command = `"${process.execPath}" "${bin}" run a --es ${url}`;
    const inTerminal = `require("child_process").spawnSync("script", ["-qec", process.argv[1], "/dev/null"], { stdio: "inherit" })`;
    const { stdout } = await searchpad([command], {
      entry: ["-e", inTerminal],
      cwd: folderWith({ a: "GET a" }),
    });
    expect(stdout.replaceAll("\r", "")).toContain('{\n  "b": 9007199254740993,\n  "a": 1.0\n}\n');
  });
});

test.each([
  ["gzip", gzipSync],
  ["br", brotliCompressSync],
])("a reply in %s is decompressed", async (encoding, compress) => {
  const { url } = await recorderForTest((_, response) => {
    response.writeHead(200, { "content-encoding": encoding }).end(compress(exact));
  });
  expect(await runText(url, "HEAD a\nGET a")).toMatchObject({ code: 0, stdout: exact });
});

test.each([
  ["short of its length", { "content-length": 100 }, "{"],
  ["before its last chunk", {}, "{"],
  ["inside its compression", { "content-encoding": "gzip" }, gzipSync(exact).subarray(0, 20)],
])("a reply cut off %s is a failure", async (_, headers, start) => {
  const { url, paths } = await recorderForTest((_, response) => {
    response.writeHead(200, headers).write(start, () => response.socket!.end());
  });
  expect(await runText(url, "GET a")).toMatchObject({ code: 1, stderr: expect.stringContaining("cut off") });
  expect(paths()).toEqual(["/a"]);
});

test.each([
  ["HEAD 404", 0],
  ["HEAD 403", 1],
  ["GET 404", 1],
  ["GET 302", 1],
  ["GET 429", 1],
  ["GET 503", 1],
])("%s is sent once and exits with %i", async (text, code) => {
  const { url, requests } = await recorderForTest(answerWithPath);
  expect((await runText(url, text)).code).toBe(code);
  expect(requests).toHaveLength(1);
});

test("a failure stops the run only with --bail", async () => {
  const { url, paths } = await recorderForTest(answerWithPath);
  const text = "GET 200\nGET 400\nGET 201";
  expect(await runText(url, text)).toMatchObject({ code: 1, stderr: expect.stringContaining("1 of 3") });
  expect((await runText(url, text, "--bail")).code).toBe(1);
  expect(paths()).toEqual(["/200", "/400", "/201", "/200", "/400"]);
});

test("a connection dropped without a reply ends the run, and the request is not repeated", async () => {
  const { url, paths } = await recorderForTest((request, response) => {
    if (request.url === "/drop") response.socket!.destroy();
    else response.end("{}");
  });
  const result = await runText(url, "GET a\nPOST drop\nGET b");
  expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining("may have taken effect") });
  expect(paths()).toEqual(["/a", "/drop"]);
});

test("a host's timeout ends the wait", async () => {
  const { url } = await recorderForTest(() => undefined);
  const env = { ES_HOSTS: JSON.stringify([{ url, timeout: 200 }]) };
  const result = await searchpad(["run", "-"], { input: "GET a", env });
  expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining("200 ms") });
});

test("an unreachable cluster exits with 3", async () => {
  const gone = await startRecorder();
  await gone.close();
  const result = await runText(gone.url.replace("//", "//me:hunter2@"), "GET a");
  expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining(`Cannot reach ${gone.url}/`) });
  expect(result.stderr).not.toContain("hunter2");
});

test("when the reader leaves, every request is still sent, without a complaint", async () => {
  const { url, paths } = await recorderForTest((_, response) => response.end("x".repeat(1_000_000)));
  const { child, finished } = startSearchpad(["run", "-", "--es", url], { input: "GET a\nGET b\nGET c" });
  child.stdout.once("data", () => child.stdout.destroy());
  const { code, stderr } = await finished;
  expect(code).toBe(0);
  expect(stderr.trimEnd().split("\n")).toHaveLength(3);
  expect(paths()).toEqual(["/a", "/b", "/c"]);
});

describeWithProgram("openssl", () => {
  test("a private CA is trusted only through NODE_EXTRA_CA_CERTS", async () => {
    const { url, certificateFile } = await startSelfSignedServer(exact);
    const parameters = ["run", "-", "--es", url];
    const refused = await searchpad(parameters, { input: "GET a" });
    expect(refused).toMatchObject({ code: 3, stderr: expect.stringContaining("NODE_EXTRA_CA_CERTS") });
    const env = { NODE_EXTRA_CA_CERTS: certificateFile };
    expect(await searchpad(parameters, { input: "GET a", env })).toMatchObject({ code: 0, stdout: exact });
  });
});
