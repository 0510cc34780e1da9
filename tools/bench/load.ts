import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startServer } from "../../test/support/server.ts";
import { largeReply, startEchoCluster } from "./echo-cluster.ts";
import { peakMemoryDuring, workerdMemory } from "./workerd-memory.ts";

// `npm run load`: the built Worker as a public deployment, on loopback. Exits with 1 when a check misses.

const AT_ONCE = 50;
const CALLERS = 997;
const LARGE_MEGABYTES = 200;
const ALLOWED_GROWTH_MEGABYTES = 50;

const { values } = parseArgs({ options: { requests: { type: "string", default: "10000" } } });
const requests = Number(values.requests);
if (!Number.isInteger(requests) || requests < 100 || requests > 100_000) {
  console.error("--requests must be a whole number from 100 to 100000.");
  process.exit(2);
}

const deadline = Date.now() + 60_000 + requests * 30;
const data = await mkdtemp(join(tmpdir(), "searchpad-load-"));
const cluster = await startEchoCluster(LARGE_MEGABYTES);
const options = { deployed: true, data, env: { PUBLIC: "true", ES_HOSTS: cluster.url } };
let server = await startServer(options);
const shares: { id: string; text: string }[] = [];
let proxied = 0;

async function call(index: number, path: string, body?: string): Promise<Response> {
  const response = await fetch(server.url + path, {
    method: body === undefined ? "GET" : "POST",
    body,
    signal: AbortSignal.timeout(60_000),
    headers: {
      "kbn-xsrf": "true",
      authorization: `ApiKey caller-${index}`,
      "cf-connecting-ip": `2001:db8:${index % CALLERS}::1`,
    },
  });
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  return response;
}

async function search(index: number): Promise<void> {
  proxied++;
  const path = `/books-${index}/_search`;
  const body = JSON.stringify({ query: { match: { title: `é${index} `.repeat(1 + (index % 200)) } } });
  const response = await call(index, `/api/console/proxy?method=GET&path=${path}`, body);
  assert.deepEqual(await response.json(), { path, authorization: `ApiKey caller-${index}`, body });
}

async function createShare(index: number): Promise<void> {
  const text = `GET books/_doc/${index}\n`.repeat(1 + (index % 100));
  const { id } = await (await call(index, "/api/shares", JSON.stringify({ text }))).json();
  shares.push({ id, text });
}

async function readShare(index: number): Promise<void> {
  const share = shares[index % shares.length];
  if (!share) return createShare(index);
  assert.equal((await (await call(index, `/api/shares/${share.id}`)).json()).text, share.text);
}

function report(isMet: boolean, line: string): void {
  console.log(`${isMet ? "ok  " : "MISS"} ${line}`);
  if (!isMet) process.exitCode = 1;
}

/** Runs `count` tasks, 50 at a time, and reports those that failed or got another's reply. */
async function runAll(label: string, count: number, task: (index: number) => Promise<void>): Promise<void> {
  const failures: Error[] = [];
  const times: number[] = [];
  const started = performance.now();
  let next = 0;
  async function work(): Promise<void> {
    while (next < count && Date.now() < deadline) {
      const sent = performance.now();
      await task(next++).catch((error) => failures.push(error));
      times.push(performance.now() - sent);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const wrong = failures.filter((error) => error instanceof assert.AssertionError).length;
  times.sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.99].map((rank) => times[Math.floor(times.length * rank)]?.toFixed(0));
  report(
    count > 0 && times.length === count && failures.length === 0,
    `${times.length} of ${count} ${label}: ${failures.length - wrong} errors, ${wrong} wrong replies (${seconds} s, median ${median} ms, 99th percentile ${slow} ms)`,
  );
  for (const failure of failures.slice(0, 3)) console.error(failure);
}

async function sendMixture(): Promise<void> {
  const mixture = [search, createShare, search, readShare, search];
  const memory = [await workerdMemory()];
  await runAll("mixed requests", requests, async (index) => {
    await mixture[index % mixture.length]?.(index);
    if ((index + 1) % Math.floor(requests / 10) === 0) memory.push(await workerdMemory());
  });
  report(cluster.received() === proxied, `the cluster got ${cluster.received()} of ${proxied} requests`);
  console.log(`     workerd's memory at each tenth: ${memory.join(", ")} MB`);
}

async function fetchLargeReply(): Promise<void> {
  const [sent, received] = [createHash("sha256"), createHash("sha256")];
  for (const chunk of largeReply(LARGE_MEGABYTES)) sent.update(chunk);
  await search(0);
  const before = await workerdMemory();
  const peak = await peakMemoryDuring(async () => {
    const response = await call(0, "/api/console/proxy?method=GET&path=/large/_search", "");
    for await (const chunk of response.body ?? []) received.update(chunk);
  });
  report(sent.digest("hex") === received.digest("hex"), `a ${LARGE_MEGABYTES} MB reply, compared by hash`);
  report(
    peak - before < ALLOWED_GROWTH_MEGABYTES,
    `workerd's memory during it: ${before} MB, then at most ${peak} MB (may grow by ${ALLOWED_GROWTH_MEGABYTES})`,
  );
}

try {
  await sendMixture();
  await server.close();
  server = await startServer(options);
  // On the new process, where no memory left over from the mixture could hide a buffered reply.
  await fetchLargeReply();
  await runAll("shares read after a restart", shares.length, readShare);
} finally {
  await server.close();
  cluster.close();
  await rm(data, { recursive: true, force: true });
}
