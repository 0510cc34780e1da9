import { expect, test } from "vitest";
import { identifyCaller } from "../../worker/access/rate-limits.ts";
import { recorderForTest } from "../support/command.ts";
import { callProxy, clusterStatus, refusalOf, serverForTest } from "../support/proxy.ts";

const token = "a-long-shared-secret-for-the-team";

function share(server, address = "192.0.2.1") {
  return fetch(`${server.url}/api/shares`, {
    method: "POST",
    headers: { "kbn-xsrf": "true", "x-searchpad-token": token, "cf-connecting-ip": address },
    body: '{"text": "GET _search"}',
  });
}

/** A minute may end during the calls, so up to twice the limit can pass. */
async function callUntilRefused(limit: number, call: (index: number) => Promise<Response>) {
  for (let passed = 0; passed <= 2 * limit; passed++) {
    const response = await call(passed);
    if (!response.ok) return { passed, response };
    await response.arrayBuffer();
  }
  return undefined;
}

test.each([
  ["192.0.2.1", "192.0.2.1"],
  ["2001:db8:1:2:3:4:5:6", "2001:db8:1:2::/64"],
  ["2001:0DB8:0001:0002::9", "2001:db8:1:2::/64"],
  ["2001:db8::1", "2001:db8:0:0::/64"],
  ["2001::5:6:7:8:9", "2001:0:0:5::/64"],
  ["::1", "0:0:0:0::/64"],
  ["::ffff:192.0.2.1", "::ffff:c000:201"],
  ["not:an:address", "not:an:address"],
])("%s is counted as %s", (address, caller) => {
  expect(identifyCaller(new Request("http://localhost", { headers: { "cf-connecting-ip": address } }))).toBe(
    caller,
  );
});

test.each([
  ["a public deployment", { deployed: true, env: { PUBLIC: "true" } }],
  ["serve with a token", { env: { ACCESS_TOKEN: token } }],
])("%s limits one caller's shares, and no one else's", async (_, options) => {
  const server = await serverForTest(options);
  const { id } = await (await share(server)).json();
  const { passed, response } = await callUntilRefused(60, (index) => share(server, `2001:db8::${index}`));
  expect(passed).toBeGreaterThanOrEqual(60);
  expect(response.headers.get("retry-after")).toBe("60");
  expect(await refusalOf(response)).toEqual({
    status: 429,
    code: "rate_limited",
    message: "Too many new short links came from your address. Try again in 60 seconds.",
  });
  expect((await share(server, "2001:db8:0:1::1")).status).toBe(201);
  const headers = { "x-searchpad-token": token, "cf-connecting-ip": "2001:db8::1" };
  expect((await fetch(`${server.url}/api/shares/${id}`, { headers })).status).toBe(200);
});

test("plain serve does not limit its user", async () => {
  const server = await serverForTest({});
  expect(await callUntilRefused(60, () => share(server))).toBeUndefined();
});

test("the public proxy and the names share one limit, and a refused call does not reach the cluster", async () => {
  const recorder = await recorderForTest();
  const server = await serverForTest({ env: { PUBLIC: "true", ES_HOSTS: recorder.url }, proxyRate: 5 });
  const names = () => fetch(`${server.url}/api/console/autocomplete_entities`);
  const { passed, response } = await callUntilRefused(5, names);
  expect(passed).toBeGreaterThanOrEqual(5);
  expect(response.status).toBe(429);

  const refused = await callProxy(server, "GET /_search");
  expect(refused.status).toBe(429);
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  expect(recorder.requests).toEqual([]);
  const headers = { "cf-connecting-ip": "192.0.2.2" };
  expect(clusterStatus(await callProxy(server, "GET /_search", { headers }))).toBe(200);
});

test("a team's proxy is not limited", async () => {
  const recorder = await recorderForTest();
  const env = { ACCESS_TOKEN: token, ES_HOSTS: recorder.url };
  const server = await serverForTest({ deployed: true, env, proxyRate: 5 });
  const headers = { "x-searchpad-token": token };
  expect(await callUntilRefused(5, () => callProxy(server, "GET /_search", { headers }))).toBeUndefined();
});
