import { Miniflare } from "miniflare";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { SHARE_NOT_FOUND } from "../../core/sharing/share.ts";
import { randomShareId } from "../../core/sharing/share-id.ts";
import app from "../../worker/app.ts";
import released from "../fixtures/share-version-1.json" with { type: "json" };

// The app runs in this process, so that the tests can reach into Miniflare's KV and break it.
let miniflare: Miniflare;
let bindings: Record<string, unknown>;
let kv: Awaited<ReturnType<Miniflare["getKVNamespace"]>>;
beforeAll(async () => {
  const modules = { "empty.js": { type: "esm", contents: "export default {}" } };
  const config = {
    name: "kv",
    compatibilityDate: "2026-12-01",
    manifest: { mainModule: "empty.js", modulesRoot: import.meta.dirname, modules },
    env: {
      SHARES: { type: "kv", id: "SHARES" },
      SHARE_RATE: { type: "rate-limit", namespace: "1", simple: { limit: 100, period: 60 } },
    },
  };
  miniflare = new Miniflare({ cf: false, telemetry: { enabled: false }, workers: [{ config }] });
  kv = await miniflare.getKVNamespace("SHARES");
  bindings = await miniflare.getBindings();
});
afterAll(() => miniflare?.dispose());

const id = released.key.replace("share:", "");
const { deleteTokenHash: _, ...releasedShare } = released.value;
const call = (path, init, SHARES = kv) => app.request(path, init, { ...bindings, PUBLIC: "true", SHARES });
const creation = (draft) => ({
  method: "POST",
  headers: { "kbn-xsrf": "true" },
  body: JSON.stringify(draft),
});
const deletion = { method: "DELETE", headers: { "x-delete-token": released.deleteToken } };
const failing = (message) => () => Promise.reject(new Error(message));

test("a record of version 1 opens, and its token deletes it", async () => {
  await kv.put(released.key, JSON.stringify(released.value));
  expect(await (await call(`/api/shares/${id}`)).json()).toEqual({ id, ...releasedShare });
  expect(await (await call(`/s/${id}.txt`)).text()).toBe(released.value.text);
  expect((await call(`/api/shares/${id}`, deletion)).status).toBe(204);
  expect(await kv.get(released.key)).toBeNull();
});

test("a record with fields of a later release opens", async () => {
  await kv.put(released.key, JSON.stringify({ ...released.value, later: true }));
  expect(await (await call(`/api/shares/${id}`)).json()).toEqual({ id, ...releasedShare });
});

test.each([
  ["cut short", JSON.stringify(released.value).slice(0, 50), 502, /damaged/],
  ["of an unknown version", JSON.stringify({ ...released.value, version: 2 }), 502, /newer Searchpad/],
  [
    "past its expiry",
    JSON.stringify({ ...released.value, expiresAt: "2020-01-01T00:00:00Z" }),
    404,
    /has expired/,
  ],
])("a record %s is refused", async (_, stored, status, message) => {
  await kv.put(released.key, stored);
  const response = await call(`/api/shares/${id}`);
  expect(response.status).toBe(status);
  expect((await response.json()).error.message).toMatch(message);
});

test("creating reads nothing, stores no delete token and lets KV expire the record", async () => {
  const writeOnly = { put: (...parameters) => kv.put(...parameters) };
  const response = await call("/api/shares", creation({ text: "GET /", expiresIn: 60 }), writeOnly);
  const receipt = await response.json();

  const stored = await kv.get(`share:${receipt.id}`);
  expect(stored).toContain('"text":"GET /"');
  expect(stored).not.toContain(receipt.deleteToken);
  const { keys } = await kv.list({ prefix: `share:${receipt.id}` });
  expect(keys[0].expiration).toBeGreaterThanOrEqual(
    Math.floor(Date.parse(JSON.parse(stored).expiresAt) / 1000),
  );
});

test.each([
  ["KV PUT failed: 500 Internal Server Error", 502, "storage_failed"],
  ["KV PUT failed: 429 Too Many Requests", 429, "storage_quota"],
  ["KV put() limit exceeded for the day.", 429, "storage_quota"],
])("%s offers the self-contained link", async (failure, status, code) => {
  const response = await call("/api/shares", creation({ text: "GET /" }), { put: failing(failure) });
  expect(response.status).toBe(status);
  expect((await response.json()).error).toEqual({
    code,
    message: expect.stringContaining("self-contained link"),
  });
});

test("a failed read is not a missing share, and a failed deletion is not a success", async () => {
  expect((await call(`/api/shares/${id}`, {}, { get: failing("down") })).status).toBe(502);
  await kv.put(released.key, JSON.stringify(released.value));
  const undeletable = { get: (key) => kv.get(key), delete: failing("down") };
  expect((await call(`/api/shares/${id}`, deletion, undeletable)).status).toBe(502);
});

async function expectMiss(shareId, cause) {
  const response = await call(`/api/shares/${shareId}`);
  expect(response.status).toBe(404);
  expect((await response.json()).error).toEqual({ code: "share_not_found", message: SHARE_NOT_FOUND[cause] });
}

test.each([
  [-60, "new"],
  [0, "new"],
  [290, "new"],
  [361, "old"],
  [365 * 86_400, "old"],
])("a missing share that was made %i seconds ago is %s", async (age, cause) => {
  await expectMiss(randomShareId(Date.now() - age * 1000), cause);
});

test("a missing share of the first release is old", async () => {
  await kv.delete(released.key);
  await expectMiss(id, "old");
});

test("a share that expires while it is new is known to have expired", async () => {
  const receipt = await (await call("/api/shares", creation({ text: "GET /", expiresIn: 60 }))).json();
  const { keys } = await kv.list({ prefix: `share:${receipt.id}` });
  expect(keys[0].expiration).toBeGreaterThan(Date.now() / 1000 + 420);
  vi.setSystemTime(Date.now() + 61_000);
  onTestFinished(() => vi.useRealTimers());
  await expectMiss(receipt.id, "expired");
});

test("a share that is deleted while it is new leaves a short-lived mark and no text", async () => {
  const receipt = await (await call("/api/shares", creation({ text: "GET private" }))).json();
  const init = { method: "DELETE", headers: { "x-delete-token": receipt.deleteToken } };
  expect((await call(`/api/shares/${receipt.id}`, init)).status).toBe(204);
  await expectMiss(receipt.id, "deleted");
  expect((await call(`/api/shares/${receipt.id}`, init)).status).toBe(404);
  expect(await kv.get(`share:${receipt.id}`)).not.toContain("private");
  const { keys } = await kv.list({ prefix: `share:${receipt.id}` });
  expect(keys[0].expiration).toBeLessThan(Date.now() / 1000 + 3600);
});

test("a new share is deleted even when the day's writes are used up", async () => {
  const receipt = await (await call("/api/shares", creation({ text: "GET /" }))).json();
  const init = { method: "DELETE", headers: { "x-delete-token": receipt.deleteToken } };
  const put = failing("KV put() limit exceeded for the day.");
  const spent = { get: (key) => kv.get(key), delete: (key) => kv.delete(key), put };
  expect((await call(`/api/shares/${receipt.id}`, init, spent)).status).toBe(204);
  expect(await kv.get(`share:${receipt.id}`)).toBeNull();
});
