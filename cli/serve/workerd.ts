import { type ChildProcess, spawn } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { type AddressInfo, createServer, Socket } from "node:net";
import { basename } from "node:path";

// Workarounds for running workerd outside Cloudflare: its lifetime, its memory and its connections.

let isWatching = false;

/**
 * Miniflare stops workerd from exit handlers, which do not run when this process is killed outright. So each
 * workerd gets a shell that waits on a pipe from this process: the pipe closes however this process ends.
 * Windows needs none, as it ends a Node process's children with it.
 */
export function tieWorkerdToThisProcess(): void {
  if (isWatching || process.platform === "win32") return;
  isWatching = true;
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once("spawn", () => {
      if (basename(child.spawnfile).startsWith("workerd")) watch(child);
    });
  });
}

function watch(workerd: ChildProcess): void {
  const script = 'read -r line; kill -9 "$1"';
  const watchdog = spawn("/bin/sh", ["-c", script, "searchpad-watchdog", String(workerd.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  watchdog.on("error", () =>
    console.error("Without /bin/sh, workerd will outlive a forced kill of searchpad."),
  );
  // Its process id may be given to another process once it has ended.
  workerd.once("exit", () => watchdog.kill("SIGKILL"));
}

/**
 * A standalone workerd puts off the full collections that free its requests and streams, and grows by hundreds of
 * megabytes under load. With these flags every collection is a full one, and they come often enough.
 */
export const V8_FLAGS = "--gc-global --max-semi-space-size=8";

/** With other flags than it was built with, workerd compiles its own scripts again, and says so. */
export function isNoticeAboutFlags(line: string): boolean {
  return line.includes("compile cache failed its compatibility check");
}

const HOST = "127.0.0.1";

interface Relay {
  port: number;
  close(): void;
}

/**
 * Passes each connection on to workerd, and turns a caller's close into a reset. While a cluster is silent,
 * workerd notices only a reset, so without this a cancelled request would keep running on the cluster.
 */
export async function startRelay(port: number, workerdPort: number): Promise<Relay> {
  const callers = new Set<Socket>();
  const server = createServer({ noDelay: true }, (caller) => {
    callers.add(caller);
    caller.on("close", () => callers.delete(caller));
    join(caller, new WorkerdSocket().setNoDelay().connect(workerdPort, HOST));
  });
  await once(server.listen(port, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close(): void {
      server.close();
      for (const caller of callers) caller.destroy();
    },
  };
}

/**
 * workerd closes a connection that it has answered during an upload. The write that then fails would destroy a
 * plain socket before the rest of the response is read. Reading finds the end of the connection anyway.
 */
class WorkerdSocket extends Socket {
  override _write(chunk: Buffer, encoding: BufferEncoding, done: () => void): void {
    super._write(chunk, encoding, () => done());
  }

  override _writev(chunks: { chunk: Buffer; encoding: BufferEncoding }[], done: () => void): void {
    super._writev?.(chunks, () => done());
  }
}

function join(caller: Socket, workerd: Socket): void {
  caller.pipe(workerd, { end: false });
  workerd.pipe(caller);
  function reset(): void {
    if (workerd.readyState === "open") workerd.resetAndDestroy();
    else workerd.destroy();
  }
  // Every error is followed by "close".
  for (const socket of [caller, workerd]) socket.on("error", () => undefined);
  caller.on("end", reset).on("close", reset);
  // The response still goes out. The rest of an upload is read and dropped, so that its sender gets to the response.
  workerd.on("close", () => caller.end().resume());
}
