import { expect, test } from "vitest";
import { recorderForTest, runText, searchpad } from "../support/command.ts";

function runWithHosts(hosts, input, ...flags) {
  return searchpad(["run", "-", ...flags], { input, env: { ES_HOSTS: JSON.stringify(hosts) } });
}

test("credentials in the URL become a header, and are not printed", async () => {
  const { url, requests } = await recorderForTest((_, response) => response.writeHead(401).end());
  const result = await runText(url.replace("//", "//me:hunter%402@"), "GET a");
  expect(requests[0].headers.authorization).toBe(`Basic ${btoa("me:hunter@2")}`);
  expect(result.stderr).toContain("401");
  expect(result.stderr).not.toContain("hunter");
});

test.each([
  [["-", "--es", "me:hunter2@127.0.0.1:1"], ""],
  [["-", "--es", "http://me:hunter2/x@127.0.0.1:1"], ""],
  [["-", "--ess=http://me:hunter2@127.0.0.1:1"], ""],
  [["http://me:hunter2@127.0.0.1:1"], ""],
  [["-"], "GET http://me:hunter2@127.0.0.1:1/a"],
  [["-", "--bail"], "GET a b\nAuthorization: Bearer hunter2${x}"],
])("a mistake does not print a password: %j %j", async (parameters, input) => {
  const { code, stderr } = await searchpad(["run", ...parameters], { input });
  expect(code).toBeGreaterThan(0);
  expect(stderr).not.toContain("hunter2");
});

test("ES_HOSTS gives its first host, and --es picks another by name or URL", async () => {
  const { url, requests } = await recorderForTest();
  const hosts = [
    { url: `${url}/one`, apiKey: "first" },
    { url: `${url}/two`, name: "staging", apiKey: "second", headers: { "X-Team": "search" } },
  ];
  for (const flags of [[], ["--es", "staging"], ["--es", `${url}/two`], ["--es", `${url}/other`]]) {
    await runWithHosts(hosts, "GET a", ...flags);
  }
  expect(requests.map(({ url, headers }) => [url, headers.authorization, headers["x-team"]])).toEqual([
    ["/one/a", "ApiKey first", undefined],
    ["/two/a", "ApiKey second", "search"],
    ["/two/a", "ApiKey second", "search"],
    ["/other/a", undefined, undefined],
  ]);
});

test("a request's own authorization wins", async () => {
  const { url, requests } = await recorderForTest();
  await runWithHosts([{ url, apiKey: "stored" }], "GET a\nAuthorization: Bearer mine");
  expect(requests[0].headers.authorization).toBe("Bearer mine");
});

test("kbn: goes to the host's Kibana, and is an error without one", async () => {
  const [cluster, kibana] = [await recorderForTest(), await recorderForTest()];
  await runWithHosts([{ url: cluster.url, kibana: `${kibana.url}/kb`, apiKey: "key" }], "GET kbn:api/status");
  expect(kibana.requests).toMatchObject([
    { url: "/kb/api/status", headers: { "kbn-xsrf": "true", authorization: "ApiKey key" } },
  ]);
  const result = await runText(cluster.url, "GET kbn:api/status");
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('"kibana"') });
  expect(cluster.paths()).toEqual([]);
});

test("readOnly and proxyFilter hold on the command line too", async () => {
  const { url, paths } = await recorderForTest();
  const hosts = [{ url, readOnly: true, proxyFilter: ["^/books"] }];
  const result = await runWithHosts(hosts, "DELETE books\nGET people/_search\nPOST books/_search?size=1");
  expect(paths()).toEqual(["/books/_search?size=1"]);
  expect(result.code).toBe(1);
});
