import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { folderWith } from "./command.ts";

const MAKE_CERTIFICATE =
  "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";

/** A loopback HTTPS server with a new self-signed certificate, for the current test. It needs openssl. */
export async function startSelfSignedServer(body = "") {
  const cwd = folderWith();
  execFileSync("openssl", MAKE_CERTIFICATE.split(" "), { cwd, stdio: "pipe" });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(cwd, name)));
  const server = createServer({ key, cert }, (_, response) => response.end(body)).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return { url: `https://127.0.0.1:${server.address().port}`, certificateFile: join(cwd, "cert") };
}
