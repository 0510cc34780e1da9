import { expect, onTestFinished, test, vi } from "vitest";
import { logUnexpected } from "../../worker/log.ts";
import { callProxy, serverForTest } from "../support/proxy.ts";
import { startRecorder } from "../support/recorder.ts";

test("each call is one line of JSON, with nothing that the caller or the operator wrote", async () => {
  const recorder = await startRecorder();
  const token = "a-long-shared-secret-for-the-team";
  const env = { ACCESS_TOKEN: token, ES_HOSTS: recorder.url.replace("//", "//user:secret@") };
  const server = await serverForTest({ deployed: true, env });
  const headers = { "x-searchpad-token": token, "kbn-xsrf": "true", cookie: "a=secret" };
  const call = (path, init = {}) => fetch(server.url + path, { headers, ...init });

  await (await callProxy(server, "POST /secret/_search?q=secret", { headers, body: '"secret"' })).text();
  await recorder.close();
  await callProxy(server, "GET /secret/_search?q=secret", { headers });
  const { id } = await (await call("/api/shares", { method: "POST", body: '{"text": "secret"}' })).json();
  await call(`/api/shares/${id}?secret`);
  await call(`/s/${id}.txt`);
  await call(`/s/${id}`);
  await call("/api/secret");
  await call(`/api/shares/${id}`, { headers: { "x-searchpad-token": "wrong-secret" } });

  const line = (route, status, rest = {}) => ({
    event: "request",
    route,
    status,
    milliseconds: expect.any(Number),
    ...rest,
  });
  await expect
    .poll(() => server.logs.map((text) => JSON.parse(text)))
    .toEqual([
      line("POST /api/console/proxy", 200, { clusterStatus: 200 }),
      line("POST /api/console/proxy", 502, { refusal: "unreachable" }),
      line("POST /api/shares", 201),
      line("GET /api/shares/:id", 200),
      line("GET /s/:file", 200),
      line("GET /s/:id", 200),
      line("other", 404, { refusal: "not_found" }),
      line("GET /api/shares/:id", 401, { refusal: expect.stringMatching(/^[a-z_]+$/) }),
    ]);
});

test("a bug is logged by its place, without its message", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  logUnexpected(new TypeError("secret\n    at secret"));
  const [[line]] = logged.mock.calls;
  expect(line).not.toContain("secret");
  expect(JSON.parse(line)).toMatchObject({ event: "unexpected_error", name: "TypeError" });
  expect(JSON.parse(line).frames[0]).toContain("log.test.ts");
});
