import { once } from "node:events";
import { type AddressInfo, createServer, Socket } from "node:net";

const HOST = "127.0.0.1";

export interface Relay {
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
  // What workerd has answered still goes out. The rest of an upload is dropped, or its sender would never read that.
  workerd.on("close", () => caller.end().resume());
}
