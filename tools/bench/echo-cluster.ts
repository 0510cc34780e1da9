import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

/** Megabytes that each hold their own number, so that a lost or repeated one shows. */
export function* largeReply(megabytes: number): Generator<Buffer> {
  for (let index = 0; index < megabytes; index++) yield Buffer.alloc(1_000_000, `${index} `);
}

/** Answers with what it was sent, after uneven delays so that replies overtake each other. */
export async function startEchoCluster(megabytes: number) {
  let received = 0;
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (request.url === "/large/_search") {
      Readable.from(largeReply(megabytes)).pipe(response);
      return;
    }
    await setTimeout(received++ % 7);
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ path: request.url, authorization: request.headers.authorization, body }));
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received: () => received,
    close: () => server.close().closeAllConnections(),
  };
}
