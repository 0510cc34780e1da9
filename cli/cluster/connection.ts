import type { Api } from "../../core/api/api.ts";
import type { Host } from "../../core/cluster/host.ts";
import { createSandboxHost } from "../../core/deployment/config.ts";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, Failure } from "../failure.ts";
import type { SandboxOptions } from "../sandbox/sandbox.ts";
import { type Client, openClient } from "./client.ts";

export interface Connection {
  send: Client["send"];
  close(): Promise<void>;
}

/** Connects to the host or, without one, to the sandbox. */
export async function connect(
  host: Host | undefined,
  options: SandboxOptions & { api: Api },
): Promise<Connection> {
  if (host) {
    const client = await openClient(host, options.api);
    return { send: client.send, close: async () => client.close() };
  }
  const { openSandbox } = await import("../sandbox/sandbox.ts");
  const sandbox = await openSandbox(options).catch((error: unknown) => {
    throw error instanceof Failure ? error : new Failure(EXIT.unreachable, describeError(error));
  });
  options.onProgress?.(`Using the sandbox, ${sandbox.engine} ${sandbox.version} at ${sandbox.url}`);
  const client = await openClient(createSandboxHost(sandbox.url), options.api);
  return {
    send: client.send,
    close: () => {
      client.close();
      return sandbox.close();
    },
  };
}
