import { readFileSync } from "node:fs";
import { Agent, type IncomingMessage, request } from "node:http";

// `keep-alive-loop.ts FILE PORT` sends a JSON list of PlainRequest, one by one, and prints the replies.

export interface PlainRequest {
  method: string;
  path: string;
  body: string;
}

const [file = "", port] = process.argv.slice(2);
const requests: PlainRequest[] = JSON.parse(readFileSync(file, "utf8"));
const agent = new Agent({ keepAlive: true });

for (const { method, path, body } of requests) {
  const headers = body ? { "content-type": "application/json" } : {};
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ host: "127.0.0.1", port, method, path, headers, agent }, resolve).on("error", reject).end(body);
  });
  let text = "";
  for await (const chunk of response.setEncoding("utf8")) text += chunk;
  process.stdout.write(`${text}\n`);
}
agent.destroy();
