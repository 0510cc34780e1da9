import { finished } from "node:stream";
import type { Client } from "../cluster/client.ts";

/** Counts the time in which at least one request is waiting for the end of its answer. */
export class Stopwatch {
  milliseconds = 0;
  #waiting = 0;
  #since = 0;

  timed(send: Client["send"]): Client["send"] {
    return async (request) => {
      this.#start();
      const reply = await send(request).catch((error: unknown) => {
        this.#stop();
        throw error;
      });
      finished(reply.body, () => this.#stop());
      return reply;
    };
  }

  #start(): void {
    if (this.#waiting === 0) this.#since = performance.now();
    this.#waiting += 1;
  }

  #stop(): void {
    this.#waiting -= 1;
    if (this.#waiting === 0) this.milliseconds += performance.now() - this.#since;
  }
}
