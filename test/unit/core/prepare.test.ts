import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseTarget } from "../../../core/api/router.ts";
import { parseHosts } from "../../../core/cluster/host.ts";
import { prepare } from "../../../core/cluster/prepare.ts";
import { encodeUrl } from "../../../core/language/url.ts";
import { selectApi } from "../../../definitions/api.ts";

const api = selectApi();
const worker = { api, canSendGetWithBody: false, allowedHeaders: ["accept", "authorization"] };
const commandLine = { api, canSendGetWithBody: true };

const createHost = (settings = {}) =>
  parseHosts(JSON.stringify({ url: "http://es.example/p", ...settings }))[0];

function send(options, line, { host = createHost(), ...rest } = {}) {
  const [method, url] = line.split(" ");
  return prepare(host, { method, ...parseTarget(url), headers: {}, ...rest }, options);
}

describe.each([
  ["the Worker", worker],
  ["the command line", commandLine],
])("for %s", (_, options) => {
  test("a path from the language is sent byte for byte, below the prefix", () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: "grapheme" }), fc.string(), async (name, rest) => {
        const { path } = encodeUrl(`a${name}${rest}`);
        fc.pre(!/\.|%2e/i.test(path));
        const { url } = await prepare(createHost(), { method: "GET", path, headers: {} }, options);
        expect(url.href).toBe(`http://es.example/p${path}`);
      }),
      { seed: 1 },
    ));

  test.each([
    ["GET /a/../b", "bad_path"],
    ["GET /a/..%2Fb", "bad_path"],
    ["GET /http://other.example", "bad_path"],
    ["GET kbn:/api/status", "no_kibana"],
  ])("%s is refused as %s", (line, code) => expect(send(options, line)).rejects.toMatchObject({ code }));

  test("Kibana gets its own credentials, or else the host's", async () => {
    const sendToKibana = (kibana) =>
      send(options, "GET kbn:/a", { host: createHost({ apiKey: "k", kibana }) });
    expect((await sendToKibana("http://kb.example")).headers.authorization).toBe("ApiKey k");
    const { url, headers } = await sendToKibana("http://u:p@kb.example");
    expect([url.href, headers.authorization]).toEqual(["http://kb.example/a", `Basic ${btoa("u:p")}`]);
  });

  test("a read-only host is named in its refusal, and the query is not", async () => {
    const host = createHost({ name: "Production", readOnly: true });
    await expect(send(options, "DELETE /books?q=secret", { host })).rejects.toThrow(
      /^Production is read-only, so DELETE \/books was not sent\./,
    );
  });

  test("a read-only host gets no POST that Elasticsearch 7 would index", async () => {
    const request = { host: createHost({ readOnly: true }), body: "{}" };
    expect((await send(options, "POST /books/_terms_enum", request)).method).toBe("GET");
    await expect(send(options, "POST /books/_pit", request)).rejects.toMatchObject({ code: "read_only" });
  });

  test.each([
    ["POST /books/_search", false],
    ["POST /books/_doc", true],
    ["POST kbn:/books/_search", true],
  ])("%s may write: %s", async (line, mayWrite) => {
    const host = createHost({ kibana: "http://kb.example" });
    expect(await send(options, line, { host })).toMatchObject({ mayWrite });
  });
});

test("only the command line lets a request replace a host's header", async () => {
  const request = { host: createHost({ apiKey: "k" }), headers: { authorization: "Bearer mine" } };
  expect((await send(commandLine, "GET /", request)).headers.authorization).toBe("Bearer mine");
  expect((await send(worker, "GET /", request)).headers.authorization).toBe("ApiKey k");
  await expect(
    send(worker, "GET /", { ...request, writtenHeaders: ["authorization"] }),
  ).rejects.toMatchObject({
    code: "header_not_allowed",
  });
});

test("only the command line sends GET with a body", async () => {
  const body = "{}";
  expect(await send(commandLine, "GET /_search", { body })).toMatchObject({ method: "GET", hasBody: true });
  expect(await send(worker, "GET /_search", { body })).toMatchObject({ method: "POST", hasBody: true });
  expect(await send(worker, "GET /_thing", { body })).toMatchObject({ method: "GET", hasBody: false });
});

test("a streamed body is read only when a rule depends on it", async () => {
  const body = { read: () => Promise.reject(new Error("read")) };
  const host = createHost({ readOnly: true });
  expect(await send(worker, "POST /_search", { host, body })).toMatchObject({ hasBody: true });
  await expect(send(worker, "DELETE /_pit", { host, body })).rejects.toThrow(/^read$/);
  await expect(send({ ...worker, isPublic: true }, "POST /_search", { body })).rejects.toThrow(/^read$/);
});
