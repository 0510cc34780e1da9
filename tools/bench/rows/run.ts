import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { PlainRequest } from "../keep-alive-loop.ts";
import { peer } from "../peers.ts";
import { figure, median, type Result, type Row } from "../row.ts";

// The built `searchpad run`, `httpyac send --all --raw --output body` and a plain node:http keep-alive loop each send
// the same 1,000 requests, one at a time, to a loopback server that answers at once. Each is a fresh process of the
// same Node that prints to a file, and they take turns. What the server got and what was printed are checked.
// Beside httpyac the time is the whole command's. Beside the loop it runs from the first request's arrival to the
// last one's, which leaves start-up aside, and with it the reading and checking of the file.

const COUNT = 1000;
const ROUNDS = 15;
/** httpyac takes many seconds, so it joins only some rounds. */
const HTTPYAC_EVERY = 5;

const REQUESTS: PlainRequest[] = Array.from({ length: COUNT }, (_, index) => {
  const path = `/books/_doc/${index}`;
  if (index % 3 === 0) return { method: "PUT", path, body: `{"title":"Book ${index}","year":1999}` };
  if (index % 3 === 1) return { method: "GET", path, body: "" };
  return { method: "POST", path: "/books/_search?size=1", body: `{"query":{"match":{"title":"${index}"}}}` };
});

interface Arrival extends PlainRequest {
  time: number;
}

interface Timing {
  whole: number;
  sending: number;
}

async function startCountingServer() {
  const arrivals: Arrival[] = [];
  const server = createServer((request, response) => {
    const time = performance.now();
    let body = "";
    request.on("data", (chunk) => {
      body += chunk;
    });
    request.on("end", () => {
      const count = arrivals.push({ method: request.method ?? "", path: request.url ?? "", body, time });
      response.setHeader("content-type", "application/json");
      response.end(`{"reply":${count},"took":1,"_shards":{"total":1,"successful":1,"failed":0}}`);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return { port, arrivals, close: () => server.close().closeAllConnections() };
}

/** Writes each side's file into the folder, and gives the arguments that make Node send it. */
function prepare(folder: string, port: number): Record<"searchpad" | "httpyac" | "loop", string[]> {
  const url = `http://127.0.0.1:${port}`;
  const forConsole = REQUESTS.map(({ method, path, body }) => `${method} ${path}\n${body}\n`);
  const forHttpyac = REQUESTS.map(
    ({ method, path, body }) =>
      `${method} ${url}${path}\n${body && `content-type: application/json\n\n${body}\n`}`,
  );
  writeFileSync(join(folder, "books.console"), forConsole.join("\n"));
  writeFileSync(join(folder, "books.http"), forHttpyac.join("\n###\n"));
  writeFileSync(join(folder, "books.json"), JSON.stringify(REQUESTS));
  const httpyac = join(peer("httpyac"), "bin", "httpyac.js");
  return {
    searchpad: [join(import.meta.dirname, "../../../cli/bin.js"), "run", "books.console", "--es", url],
    httpyac: [httpyac, "send", "books.http", "--all", "--raw", "--output", "body"],
    loop: [join(import.meta.dirname, "../keep-alive-loop.ts"), "books.json", String(port)],
  };
}

async function timeCommand(args: string[], folder: string, arrivals: Arrival[]): Promise<Timing> {
  const [stdout, stderr] = [join(folder, "stdout"), join(folder, "stderr")];
  const files = [openSync(stdout, "w"), openSync(stderr, "w")];
  const started = performance.now();
  // With no environment, so that no proxy setting or ES_HOSTS takes part.
  const child = spawn(process.execPath, args, { cwd: folder, env: {}, stdio: ["ignore", ...files] });
  const [code] = await once(child, "exit");
  const whole = performance.now() - started;
  for (const file of files) closeSync(file);

  const arrived = arrivals.splice(0);
  assert.equal(code, 0, readFileSync(stderr, "utf8"));
  assert.deepEqual(
    arrived.map(({ method, path, body }) => ({ method, path, body: body.trim() })),
    REQUESTS,
  );
  assert.equal(new Set(readFileSync(stdout, "utf8").match(/"reply":\d+/g)).size, COUNT);
  return { whole, sending: (arrived.at(-1)?.time ?? 0) - (arrived[0]?.time ?? 0) };
}

function resultsOf(searchpad: Timing[], httpyac: Timing[], loop: Timing[]): Result[] {
  const whole = (timings: Timing[]): number => median(timings.map((timing) => timing.whole));
  const sending = (timings: Timing[]): number => median(timings.map((timing) => timing.sending));
  const lead = whole(httpyac) / whole(searchpad);
  const overhead = sending(searchpad) / sending(loop);
  return [
    {
      work: "`searchpad run`, 1,000 small requests",
      ours: figure(whole(searchpad), "ms"),
      beside: `httpyac: ${figure(whole(httpyac), "ms")}`,
      ratio: figure(lead, "times faster"),
      target: "5 times faster",
      isMet: lead >= 5,
    },
    {
      work: "The same, start-up aside",
      ours: figure(sending(searchpad), "ms"),
      beside: `keep-alive loop: ${figure(sending(loop), "ms")}`,
      ratio: figure(overhead),
      target: "at most 1.3",
      isMet: overhead <= 1.3,
    },
  ];
}

export const measure: Row = async () => {
  const folder = mkdtempSync(join(tmpdir(), "searchpad-bench-"));
  const server = await startCountingServer();
  try {
    const commands = prepare(folder, server.port);
    const time = (args: string[]): Promise<Timing> => timeCommand(args, folder, server.arrivals);
    const [searchpad, httpyac, loop]: [Timing[], Timing[], Timing[]] = [[], [], []];
    // Warms the server up.
    await time(commands.loop);
    for (let round = 0; round < ROUNDS; round++) {
      searchpad.push(await time(commands.searchpad));
      loop.push(await time(commands.loop));
      if (round % HTTPYAC_EVERY === 0) httpyac.push(await time(commands.httpyac));
    }
    return resultsOf(searchpad, httpyac, loop);
  } finally {
    server.close();
    rmSync(folder, { recursive: true, force: true });
  }
};
