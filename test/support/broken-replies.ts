import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { RecorderHandler } from "./recorder.ts";

const json = { "content-type": "application/json" };
const gzip = { ...json, "content-encoding": "gzip" };
const packed = gzipSync(JSON.stringify({ id: randomBytes(2000).toString("hex") }));
const half = packed.subarray(0, packed.length / 2);

/** `dies` drops the connection; otherwise the framing is whole and only the content is broken. */
const replies = {
  "/chunked": { headers: json, start: '{"id":"a"}', dies: true },
  "/sized": { headers: { ...json, "content-length": 100 }, start: '{"id":"a"}', dies: true },
  "/headers-only": { headers: json, start: "", dies: true },
  "/gzip-chunked": { headers: gzip, start: half, dies: true },
  "/gzip-sized": { headers: { ...gzip, "content-length": packed.length }, start: half, dies: true },
  "/gzip-short": { headers: gzip, start: half, dies: false },
  "/gzip-damaged": { headers: gzip, start: "not gzip at all", dies: false },
};

export const brokenReplies = Object.keys(replies);

/** Breaks the reply to each path of `brokenReplies` in its own way, and answers any other. */
export const breakReply: RecorderHandler = ({ url }, response) => {
  const reply = replies[url];
  if (!reply) return void response.writeHead(200, json).end("{}");
  response.writeHead(200, reply.headers).flushHeaders();
  if (reply.dies) response.write(reply.start, () => response.socket?.end());
  else response.end(reply.start);
};
