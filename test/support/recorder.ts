import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface RecordedRequest {
  method: string;
  /** The path and query, as they arrived. */
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export type RecorderHandler = (request: RecordedRequest, response: ServerResponse) => void;

export const respondEmptyObject: RecorderHandler = (_request, response) => {
  response.writeHead(200, { "content-type": "application/json" }).end("{}");
};

/** A loopback server on a free port. `url` has no trailing slash. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    dropConnections: () => server.closeAllConnections(),
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

/** Records each request whole, then lets `handler` answer it. */
export async function startRecorder(handler = respondEmptyObject) {
  const requests: RecordedRequest[] = [];
  const server = await listen((incoming, response) => {
    const chunks: Buffer[] = [];
    incoming.on("data", (chunk) => chunks.push(chunk));
    incoming.on("end", () => {
      const { method = "", url = "", headers } = incoming;
      const request = { method, url, headers, body: Buffer.concat(chunks) };
      requests.push(request);
      handler(request, response);
    });
  });
  return { ...server, requests };
}
