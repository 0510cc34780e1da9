import { addAbortListener } from "node:events";
import type { Host } from "../../core/cluster/host.ts";
import type { Client } from "../cluster/client.ts";
import { type Connection, connect } from "../cluster/connection.ts";
import { EXIT, Failure } from "../failure.ts";
import type { SandboxOptions } from "../sandbox/sandbox.ts";
import type { Page, Test, Verdict } from "./model.ts";
import { runTest } from "./run/run-test.ts";
import { Session, type SessionOptions } from "./run/session.ts";
import { Stopwatch } from "./stopwatch.ts";
import { claimCluster, type Standing, type Wipe } from "./wipe/wipe.ts";

/** After Ctrl+C, a write to `--es` that is on its way gets this long to land, so that the wipe finds it. */
const LANDING_TIME = 2000;

export interface TestClusterOptions {
  /** Without one, a throwaway sandbox. */
  host: Host | undefined;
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
  #connection: Connection | undefined;
  #claim: Claim | undefined;

  constructor(options: TestClusterOptions) {
    this.#options = options;
    const hostStanding = options.isExpendable ? "expendable" : "guarded";
    this.#standing = options.host ? hostStanding : "throwaway";
  }

  /** How long the cluster has spent answering, wipes included. */
  get milliseconds(): number {
    return this.#stopwatch.milliseconds;
  }

  /** Call before each run of tests, since data may have arrived after the last. */
  async prepare(): Promise<Claim> {
    const { host, sandbox, signal } = this.#options;
    this.#connection ??= await connect(host, { ...sandbox, throwaway: true, signal });
    const send = this.#stopwatch.timed(this.#connection.send);
    const sendUntilInterrupted: Client["send"] = async (request) => {
      signal.throwIfAborted();
      return send(request);
    };
    const session = await this.#orInterrupted(
      Session.open({ send: sendUntilInterrupted }, this.sessionOptions),
    );
    signal.throwIfAborted();
    this.#claim = { session, wipe: await claimCluster({ send }, this.#standing) };
    // Consent covers what the cluster held when it was given.
    if (this.#standing === "expendable") this.#standing = "guarded";
    return this.#claim;
  }

  /** Runs a test and wipes. Rejects if the cluster can take no more tests. */
  async run(page: Page, test: Test): Promise<Verdict> {
    const { host, signal } = this.#options;
    const { session, wipe } = this.#claim ?? (await this.prepare());
    const verdict = await this.#orInterrupted(runTest(page, test, session)).catch(async (error: unknown) => {
      if (host) await wipe().catch(() => undefined);
      throw error;
    });
    try {
      await wipe();
    } catch (error) {
      if (host || !(error instanceof Failure && error.exitCode === EXIT.failed)) throw error;
      // The next test gets a new sandbox.
      await this.close();
      const message = [verdict.message, error.message].filter(Boolean).join("\n");
      return { ...verdict, status: "failed", message };
    }
    signal.throwIfAborted();
    return verdict;
  }

  async close(): Promise<void> {
    await this.#connection?.close();
    this.#connection = undefined;
    this.#claim = undefined;
  }

  async #orInterrupted<Result>(work: Promise<Result>): Promise<Result> {
    const { host, signal } = this.#options;
    const { promise, reject } = Promise.withResolvers<never>();
    const listener = addAbortListener(signal, () =>
      setTimeout(reject, host ? LANDING_TIME : 0, signal.reason),
    );
    try {
      return await Promise.race([work, promise]);
    } finally {
      listener[Symbol.dispose]();
    }
  }
}
