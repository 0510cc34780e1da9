import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith } from "../support/command.ts";
import { serverForTest } from "../support/proxy.ts";
import { startServer } from "../support/server.ts";

const MIB = 1024 * 1024;
let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server?.close());

function post(body, { url = server.url, headers = {} } = {}) {
  return fetch(`${url}/api/shares`, {
    method: "POST",
    headers: { "kbn-xsrf": "true", ...headers },
    body,
    duplex: "half",
  });
}

async function create(draft, options) {
  const response = await post(JSON.stringify(draft), options);
  expect(response.status).toBe(201);
  return response.json();
}

const read = (id) => fetch(`${server.url}/api/shares/${id}`);
const remove = (id, headers) => fetch(`${server.url}/api/shares/${id}`, { method: "DELETE", headers });

async function refusalOf(response) {
  return { status: response.status, ...(await response.json()).error };
}

describe("a share", () => {
  test("comes back with every field exact, and without its delete token", async () => {
    const draft = {
      text: '\ufeffPUT books/_doc/1\r\n{"n": 9007199254740993, "s": "📚 \ud83d \0"}',
      title: "<b>Books</b>",
      variables: JSON.parse('{"index": "books", "constructor": "1.0", "__proto__": ""}'),
      responses: [{ line: 1, status: 201, body: '{"b":1.0,"2":9007199254740993}' }],
    };
    const { id, url, deleteToken } = await create({ ...draft, expiresIn: 3600 });
    expect(url).toBe(`${server.url}/s/${id}`);
    expect(deleteToken).toMatch(/^[0-9a-f]{48}$/);

    const response = await read(id);
    const { createdAt, expiresAt, ...share } = await response.json();
    expect(JSON.stringify(share)).toBe(JSON.stringify({ id, version: 1, ...draft }));
    expect(Date.parse(expiresAt) - Date.parse(createdAt)).toBe(3_600_000);
    expect(response.headers.get("cache-control")).toBe("no-store");
  });

  test("gets an id of its own, whatever its text", async () => {
    const receipts = await Promise.all(Array.from({ length: 30 }, () => create({ text: "GET /" })));
    const ids = receipts.map(({ id }) => id);
    expect(new Set(ids).size).toBe(30);
    expect(ids.join(" ")).toMatch(/^([0-9a-z]{24} ?){30}$/);
  });

  test("is plain text at .txt, even when it looks like a page", async () => {
    const text = "<!doctype html><script>alert('é')</script>\r\n";
    const response = await fetch(`${(await create({ text })).url}.txt`);
    expect(await response.text()).toBe(text);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-type": "text/plain; charset=utf-8",
      "x-content-type-options": "nosniff",
      "content-security-policy": "sandbox; default-src 'none'",
    });
  });

  test("is deleted by its own token only", async () => {
    const { id, url, deleteToken } = await create({ text: "GET /" });
    const other = await create({ text: "GET /" });
    for (const headers of [{}, { "x-delete-token": "" }, { "x-delete-token": other.deleteToken }]) {
      expect(await refusalOf(await remove(id, headers))).toMatchObject({
        status: 403,
        code: "wrong_delete_token",
      });
    }
    expect((await remove(id, { "x-delete-token": deleteToken })).status).toBe(204);
    expect((await read(id)).status).toBe(404);
    expect((await fetch(`${url}.txt`)).status).toBe(404);
    expect((await read(other.id)).status).toBe(200);
  });

  test("outlives the server", async () => {
    const data = folderWith();
    const first = await startServer({ data });
    const { id } = await create({ text: "GET kept" }, first).finally(first.close);
    const second = await serverForTest({ data });
    expect(await (await fetch(`${second.url}/s/${id}.txt`)).text()).toBe("GET kept");
  });

  test.each(["0".repeat(24), "short", "x".repeat(600), "%00", "a%2Fb"])(
    "is not found under the id %#",
    async (id) => {
      for (const response of [await read(id), await remove(id), await fetch(`${server.url}/s/${id}.txt`)]) {
        expect(await refusalOf(response)).toMatchObject({ status: 404, code: "share_not_found" });
      }
    },
  );
});

describe("creating a share refuses", () => {
  test.each([
    ["", "must be JSON"],
    ["GET _search", "must be JSON"],
    [Buffer.from('{"text":"caf\xe9"}', "latin1"), "UTF-8"],
    ["null", "JSON object"],
    ['["GET /"]', "JSON object"],
    ["{}", '"text" is missing'],
    ['{"text":1}', '"text" must be a string'],
    ['{"text":" \\n"}', '"text" is empty'],
    [`{"text":"x","title":"${"t".repeat(201)}"}`, '"title" must be at most 200'],
    ['{"text":"x","expires_in":60}', '"expires_in" is not a known field'],
    ['{"text":"x","expiresIn":59}', '"expiresIn" must be a whole number from 60'],
    ['{"text":"x","expiresIn":60.5}', '"expiresIn" must be a whole number'],
    ['{"text":"x","expiresIn":1e30}', '"expiresIn" must be a whole number'],
    ['{"text":"x","variables":["a"]}', '"variables" must be an object'],
    ['{"text":"x","variables":{"size":5}}', "whose values are strings"],
    ['{"text":"x","responses":["a"]}', '"responses.0" must be an object'],
    ['{"text":"x","responses":[{"status":200,"body":{}}]}', '"responses.0.body" must be a string'],
    [`{"text":"x","title":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, "nested more than 1000 levels"],
  ])("bad input %#", async (body, cause) => {
    const refusal = await refusalOf(await post(body));
    expect(refusal).toEqual({ status: 400, code: "invalid_share", message: expect.stringContaining(cause) });
  });

  const bodyOf = (bytes) => `{"text":"é${"x".repeat(bytes - 13)}"}`;
  test.each([
    ["a declared length", (body) => body],
    ["a chunked body", (body) => new Blob([body]).stream()],
  ])("one byte over 1 MiB, with %s", async (_, frame) => {
    expect((await post(frame(bodyOf(MIB)))).status).toBe(201);
    const refusal = await refusalOf(await post(frame(bodyOf(MIB + 1))));
    expect(refusal).toMatchObject({ status: 413, code: "share_too_large" });
  });

  test("a call without kbn-xsrf, or from another site", async () => {
    const body = '{"text":"GET /"}';
    const bare = await fetch(`${server.url}/api/shares`, { method: "POST", body });
    expect((await refusalOf(bare)).code).toBe("xsrf_required");
    const foreign = await post(body, { headers: { origin: "https://other.example" } });
    expect((await refusalOf(foreign)).code).toBe("cross_site");
  });
});

describe("a deployed Worker", () => {
  test("is closed until a way in is configured", async () => {
    const closed = await serverForTest({ deployed: true });
    expect((await post('{"text":"GET /"}', closed)).status).toBe(401);
  });

  test("shows a share only to callers with the access token", async () => {
    const guarded = await serverForTest({ deployed: true, env: { ACCESS_TOKEN: "a-long-shared-secret" } });
    const headers = { "x-searchpad-token": "a-long-shared-secret" };
    const { id, url, deleteToken } = await create({ text: "GET private" }, { url: guarded.url, headers });

    for (const path of [`/api/shares/${id}`, `/s/${id}.txt`, `/s/${id}%2Etxt`, `/%73/${id}.txt`]) {
      expect((await fetch(guarded.url + path)).status, path).toBe(401);
    }
    const deletion = { method: "DELETE", headers: { "x-delete-token": deleteToken } };
    expect((await fetch(`${guarded.url}/api/shares/${id}`, deletion)).status).toBe(401);
    expect(await (await fetch(url)).text()).not.toContain("GET private");
    expect(await (await fetch(`${url}.txt`, { headers })).text()).toBe("GET private");
  });
});
