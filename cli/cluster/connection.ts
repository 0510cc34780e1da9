import type { Host } from "../../core/cluster/host.ts";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, Failure } from "../failure.ts";
import type { SandboxOptions } from "../sandbox/sandbox.ts";
import { type Client, openClient } from "./client.ts";

export interface Connection {
  send: Client["send"];
  close(): Promise<void>;
}

/** Connects to the host or, without one, to the sandbox. */
export async function connect(host: Host | undefined, sandboxOptions: SandboxOptions): Promise<Connection> {
  if (host) {
    const client = await openClient(host);
    return { send: client.send, close: async () => client.close() };
  }
  const { openSandbox } = await import("../sandbox/sandbox.ts");
  const sandbox = await openSandbox(sandboxOptions).catch((error: unknown) => {
    throw error instanceof Failure ? error : new Failure(EXIT.unreachable, describeError(error));
  });
  sandboxOptions.onProgress?.(`Using the sandbox, ${sandbox.engine} ${sandbox.version} at ${sandbox.url}`);
  const client = await openClient({ url: `${sandbox.url}/`, headers: {} });
  return {
    send: client.send,
    close: () => {
      client.close();
      return sandbox.close();
    },
  };
}
