import { expect, test } from "vitest";
import { WRITE_IN_DOUBT } from "../../core/cluster/errors.ts";
import { breakReply, brokenReplies } from "../support/broken-replies.ts";
import { recorderForTest, runText, startSearchpad } from "../support/command.ts";

test("a broken reply to a read is asked once and feeds no chain", async () => {
  const { url, paths } = await recorderForTest(breakReply);
  const text = brokenReplies.map((path) => `GET ${path}\nDELETE a/_doc/\${body.id}`).join("\n");
  const { code, stderr } = await runText(url, text);
  expect(code).toBe(1);
  expect(stderr.split("cut off before its end.\n")).toHaveLength(brokenReplies.length + 1);
  expect(paths()).toEqual(brokenReplies);
});

test.each(brokenReplies)("the broken reply %s to a write is in doubt and stops the run", async (path) => {
  const { url, paths } = await recorderForTest(breakReply);
  const { code, stderr } = await runText(url, `POST ${path}\nDELETE a\nDELETE b`);
  expect([code, paths()]).toEqual([1, [path]]);
  expect(stderr).toContain(`cut off before its end. ${WRITE_IN_DOUBT}`);
  expect(stderr).toContain("write is unknown: 2 of 3 requests not sent.");
});

async function answering(body: object) {
  return recorderForTest((_, response) => {
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
}

test("a partial response warns, exits 0 and does not trip --bail", async () => {
  const failures = [{ index: "a\nb", reason: { reason: "bad\u001b[2J" } }];
  const { url, paths } = await answering({ timed_out: true, _shards: { total: 2, failed: 1, failures } });
  const { code, stderr } = await runText(url, "POST a/_search\nGET b/_search", "--bail");
  expect([code, paths().length]).toEqual([0, 2]);
  expect(stderr).toContain("<stdin>:1: warning: The request timed out");
  expect(stderr).toContain("<stdin>:2: warning: 1 of 2 shards failed: [a b] bad\ufffd[2J\n");
});

test("an unacknowledged write fails a run only by leaving requests unsent", async () => {
  const { url, paths } = await answering({ acknowledged: false });
  expect(await runText(url, "PUT a")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(WRITE_IN_DOUBT),
  });
  expect((await runText(url, "PUT b\nDELETE c")).code).toBe(1);
  expect(paths()).toEqual(["/a", "/b"]);
});

test("a failed bulk gives its count, and the lines of its first hundred failed items", async () => {
  const items = Array.from({ length: 5000 }, (_, n) => ({
    index: n < 4850 ? {} : { error: { reason: `no ${n}` } },
  }));
  const { url } = await answering({ errors: true, items });
  const { code, stderr } = await runText(url, `# Load.\nPOST a/_bulk\n${'{"index":{}}\n{}\n'.repeat(5000)}`);
  const lines = stderr.trimEnd().split("\n");
  expect([code, lines.length]).toEqual([1, 102]);
  expect(lines.slice(1, 3)).toEqual([
    "<stdin>:2: error: 150 of 5,000 items failed. The first 100 are listed.",
    "<stdin>:9704: error: Item 4,851: no 4850",
  ]);
});

test.each(["", "connection: upgrade\r\nupgrade: websocket\r\n"])(
  "status 101 fails, with headers %j",
  async (headers) => {
    const { url, paths } = await recorderForTest((_, response) => {
      response.socket?.write(`HTTP/1.1 101 Switching Protocols\r\n${headers}\r\n`);
    });
    const { code, stderr } = await runText(url, "GET a\nPUT b\nDELETE c");
    expect([code, paths()]).toEqual([1, ["/a", "/b"]]);
    expect(stderr).toMatch(/:1:1: error: The response has status 101.*1 of 3 requests not sent/s);
  },
);

test.each([
  ["SIGINT", "POST /_reindex", "nothing", true],
  ["SIGTERM", "DELETE /a", "half a body", true],
  ["SIGINT", "GET /_search", "nothing", false],
] as const)("%s during %s, which has got %s, says so", async (signal, line, got, isInDoubt) => {
  const { url, paths } = await recorderForTest((_, response) => {
    if (got !== "nothing") response.writeHead(200).write("{");
  });
  const run = startSearchpad(["run", "-", "--es", url], { input: `${line}\nDELETE b` });
  const isUnderWay = () => (got === "nothing" ? paths().length > 0 : run.stderr().includes("200"));
  await expect.poll(isUnderWay, { timeout: 20_000 }).toBe(true);
  run.child.kill(signal);
  const ended = await run.finished;
  expect([ended.signal, paths().length, ended.stderr.includes(WRITE_IN_DOUBT)]).toEqual([
    signal,
    1,
    isInDoubt,
  ]);
  expect(ended.stderr).toContain(`<stdin>:1: ${line}  interrupted.`);
  expect(ended.stderr).toContain("Interrupted: 1 of 2 requests not sent.");
});

test.each([
  [307, "text/plain", /redirect to http:\/\/127.0.0.1:\d+\/login,/, false],
  [200, "text/html", /HTML page with status 200/, false],
  [403, "text/html", /HTML page with status 403/, false],
  [504, "text/html; charset=utf-8", /HTML page with status 504.*load balancer/, true],
  [503, "text/plain", /load balancer/, true],
  [503, "application/json", /The cluster answered 503/, false],
  [504, "application/json", /The cluster answered 504/, true],
  [520, "text/plain", /closed the connection/, true],
  [521, "text/plain", /refused the connection/, false],
  [524, "text/html", /too long/, true],
  [526, "text/plain", /certificate is not trusted/, false],
  [530, "text/plain", /does not resolve/, false],
])("%i as %s fails and names its cause", async (status, type, cause, isInDoubt) => {
  const { url, paths } = await recorderForTest((_, response) => {
    response.writeHead(status, { "content-type": type, location: "/login?token=secret" }).end("page");
  });
  const { code, stderr } = await runText(url, "POST a/_doc\n{}");
  expect([code, stderr.includes(WRITE_IN_DOUBT)]).toEqual([1, isInDoubt]);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain("secret");
  expect(paths()).toEqual(["/a/_doc"]);
});
