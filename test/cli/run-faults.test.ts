import { expect, test } from "vitest";
import { WRITE_IN_DOUBT } from "../../core/gateway.ts";
import { breakReply, brokenReplies } from "../support/broken-replies.ts";
import { recorderForTest, runText } from "../support/command.ts";

test("a broken reply to a write is in doubt, is asked once and feeds no chain", async () => {
  const { url, paths } = await recorderForTest(breakReply);
  const text = brokenReplies.map((path) => `POST ${path}\nDELETE a/_doc/\${body.id}`).join("\n");
  const { code, stderr } = await runText(url, text);
  expect(code).toBe(1);
  expect(stderr.split(`cut off before its end. ${WRITE_IN_DOUBT}`)).toHaveLength(brokenReplies.length + 1);
  expect(paths()).toEqual(brokenReplies);
});

test.each([
  [307, "text/plain", /redirect to http:\/\/127.0.0.1:\d+\/login,/, false],
  [200, "text/html", /HTML page with status 200/, false],
  [403, "text/html", /HTML page with status 403/, false],
  [504, "text/html; charset=utf-8", /HTML page with status 504.*load balancer/, true],
  [503, "text/plain", /load balancer/, true],
  [503, "application/json", /The cluster answered 503/, false],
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
