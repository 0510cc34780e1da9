import { addAbortListener } from "node:events";
import { finished } from "node:stream";
import type { Api } from "../../core/api/api.ts";
import type { Host } from "../../core/cluster/host.ts";
import type { Client } from "../cluster.ts";
import { connect } from "../cluster.ts";
import { EXIT, Failure } from "../failure.ts";
import type { TestResult } from "../reporters/reporter.ts";
import type { SandboxOptions } from "../sandbox/sandbox.ts";
import type { Page, Test } from "./model.ts";
import { runTest } from "./run/run-test.ts";
import { Session, type SessionOptions } from "./run/session.ts";
import { claimCluster, type Standing, type Wipe } from "./wipe/wipe.ts";

/** After Ctrl+C, a write to `--es` that is in flight gets this long to finish, so that the wipe finds what it made. */
const WRITE_GRACE_MS = 2000;

interface TestClusterOptions {
  /** Without a host, tests run in a throwaway sandbox. */
  host: Host | undefined;
  api: Api;
  /** `--wipe` */
  isExpendable: boolean;
  sandbox: Pick<SandboxOptions, "engine" | "configFolder" | "onProgress">;
  signal: AbortSignal;
}

interface Claim {
  session: Session;
  wipe: Wipe;
}

/** The cluster that tests run on. Nothing is started or sent until it is needed. */
export class TestCluster {
  /** Takes effect at the next `prepare`. */
  sessionOptions: SessionOptions = {};
  readonly #options: TestClusterOptions;
  readonly #stopwatch = new Stopwatch();
  #standing: Standing;
  #connection: Client | undefined;
  #claim: Claim | undefined;

  constructor(options: TestClusterOptions) {
    this.#options = options;
    const hostStanding = options.isExpendable ? "expendable" : "guarded";
    this.#standing = options.host ? hostStanding : "throwaway";
  }

  /** The time spent waiting for the cluster, wipes included. */
  get milliseconds(): number {
    return this.#stopwatch.milliseconds;
  }

  /** Call before each run of tests, since data may have arrived after the last. */
  async prepare(): Promise<Claim> {
    const { host, api, sandbox, signal } = this.#options;
    this.#connection ??= await connect(host, { ...sandbox, api, throwaway: true, signal });
    const send = this.#stopwatch.measure(this.#connection.send);
    const sendUnlessAborted: Client["send"] = async (request) => {
      signal.throwIfAborted();
      return send(request);
    };
    const session = await this.#race(Session.open({ send: sendUnlessAborted }, api, this.sessionOptions));
    signal.throwIfAborted();
    this.#claim = { session, wipe: await claimCluster({ send }, this.#standing) };
    // `--wipe` covers only what the cluster held at the start, and not data that arrives during `--watch`.
    if (this.#standing === "expendable") this.#standing = "guarded";
    return this.#claim;
  }

  /** Runs a test and wipes. Rejects if the cluster can take no more tests. */
  async run(page: Page, test: Test): Promise<TestResult> {
    const { host, signal } = this.#options;
    const { session, wipe } = this.#claim ?? (await this.prepare());
    const result = await this.#race(runTest(page, test, session)).catch(async (error: unknown) => {
      if (host) await wipe().catch(() => undefined);
      throw error;
    });
    try {
      await wipe();
    } catch (error) {
      if (host || !(error instanceof Failure && error.exitCode === EXIT.failed)) throw error;
      // The next test gets a new sandbox.
      await this.close();
      const message = [result.message, error.message].filter(Boolean).join("\n");
      return { ...result, status: "failed", message };
    }
    signal.throwIfAborted();
    return result;
  }

  async close(): Promise<void> {
    await this.#connection?.close();
    this.#connection = undefined;
    this.#claim = undefined;
  }

  /** Stops waiting for the work after Ctrl+C. */
  async #race<Result>(work: Promise<Result>): Promise<Result> {
    const { host, signal } = this.#options;
    const { promise, reject } = Promise.withResolvers<never>();
    const listener = addAbortListener(signal, () =>
      setTimeout(reject, host ? WRITE_GRACE_MS : 0, signal.reason),
    );
    try {
      return await Promise.race([work, promise]);
    } finally {
      listener[Symbol.dispose]();
    }
  }
}

/** Counts the time in which at least one request is waiting for the end of its response. */
class Stopwatch {
  milliseconds = 0;
  #waiting = 0;
  #since = 0;

  measure(send: Client["send"]): Client["send"] {
    return async (request) => {
      if (this.#waiting === 0) this.#since = performance.now();
      this.#waiting += 1;
      const response = await send(request).catch((error: unknown) => {
        this.#stop();
        throw error;
      });
      finished(response.body, () => this.#stop());
      return response;
    };
  }

  #stop(): void {
    this.#waiting -= 1;
    if (this.#waiting === 0) this.milliseconds += performance.now() - this.#since;
  }
}
