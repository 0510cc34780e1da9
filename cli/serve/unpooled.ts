import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { pipeline } from "node:stream";
import { json } from "node:stream/consumers";
import { getCACertificates } from "node:tls";
import * as v from "valibot";
import { describeError } from "../../core/text/wording.ts";
import { codeOf } from "../failure.ts";

const Order = v.object({
  url: v.string(),
  method: v.picklist(["PUT", "DELETE"]),
  headers: v.record(v.string(), v.string()),
});

const HEADER_LIMIT = 1024 * 1024;
const PASSED_BACK = ["content-type", "content-length", "content-encoding", "warning", "location"];

/**
 * Sends the request that the Worker describes in JSON, on a new connection, and passes the reply back.
 * When no reply begins, `x-unpooled-failure` says why.
 */
export async function sendUnpooled(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  try {
    const reply = await replyTo(v.parse(Order, await json(incoming)), outgoing);
    for (const name of PASSED_BACK) {
      const value = reply.headers[name];
      if (value !== undefined) outgoing.setHeader(name, value);
    }
    outgoing.writeHead(reply.statusCode ?? 502, reply.statusMessage).flushHeaders();
    pipeline(reply, outgoing, () => undefined);
  } catch (error) {
    outgoing.writeHead(502, { "x-unpooled-failure": causeOf(error) }).end();
  }
}

function replyTo(order: v.InferOutput<typeof Order>, caller: ServerResponse): Promise<IncomingMessage> {
  // Node writes a header as Latin-1, and workerd as UTF-8.
  const headers = Object.fromEntries(
    Object.entries(order.headers).map(([name, value]) => [name, Buffer.from(value).toString("latin1")]),
  );
  const options = { method: order.method, headers, agent: false, maxHeaderSize: HEADER_LIMIT };
  const call = order.url.startsWith("https:")
    ? https.request(order.url, { ...options, ca: [...getCACertificates(), ...getCACertificates("system")] })
    : http.request(order.url, options);
  caller.once("close", () => call.destroy());
  return new Promise((resolve, reject) => call.on("response", resolve).on("error", reject).end());
}

/** In workerd's words, which the Worker already reads. */
function causeOf(error: unknown): string {
  const code = codeOf(error) ?? "";
  if (/certificate/i.test(describeError(error))) return "invalid peer certificate";
  if (code === "EPROTO" || code.startsWith("ERR_SSL")) return "TLS handshake failed";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "DNS lookup failed";
  return code.startsWith("HPE_") ? "invalid HTTP response" : "connection lost";
}
