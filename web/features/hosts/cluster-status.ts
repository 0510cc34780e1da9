import { computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { type Engine, readEngine } from "../../../core/api/engine.ts";
import { findGatewayError } from "../../../core/cluster/errors.ts";
import { SANDBOX_ID } from "../../../core/deployment/config.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { ClusterProxy, ClusterResponse } from "../../api/proxy.ts";
import { WorkerError } from "../../api/worker.ts";
import type { Credentials, Hosts } from "./hosts.ts";

const POLL_INTERVAL_MS = 30_000;
/** However many requests the user sends, the cluster is asked no more often than this. */
const CHECK_GAP_MS = 2000;
/** With `local`, a node that has lost its master reports red at once instead of waiting for one. */
const HEALTH_PATH = "/_cluster/health?local=true&filter_path=status";
const HEALTHS = ["green", "yellow", "red"] as const;

export type Health = (typeof HEALTHS)[number];

/** The result of the latest check of the current host's engine and health. */
export interface ClusterStatus {
  state: "connecting" | "connected" | "unauthorized" | "unreachable";
  engine?: Engine | undefined;
  /** It is unreachable because it did not respond in time. */
  hasTimedOut?: boolean;
  /** Why the engine or the health is not known. */
  detail?: string;
  health?: Health;
  /** The host refuses to report its health, so polling is useless. */
  hidesHealth?: boolean;
}

const CONNECTING: ClusterStatus = { state: "connecting" };
const UNAUTHORIZED: ClusterStatus = { state: "unauthorized", detail: "The host responded with status 401." };

export interface ClusterMonitor {
  readonly status: ReadonlySignal<ClusterStatus>;
  /** The current host's engine, once it is known. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  /** From now on, checks the host whenever it or its typed credentials change, and regularly while the page is visible. */
  watch(): void;
  /** Checks the host at once, or shortly if that was done a moment ago. */
  checkSoon(): void;
  /** Records a 401 to a request. It overrules the checks, which a host may allow without credentials. */
  markUnauthorized(host: string | undefined): void;
}

export function createClusterMonitor(
  hosts: Hosts,
  credentials: Credentials,
  proxy: ClusterProxy,
): ClusterMonitor {
  const current = signal(CONNECTING);
  const currentId = computed(() => hosts.current.value?.id);
  const authorization = computed(() => credentials.byHost.value.get(currentId.value ?? ""));
  /** Counts the checks, so that a slow one never overwrites what was learnt after it began. */
  let latestCheck = 0;
  let checkedAt = Number.NEGATIVE_INFINITY;
  let dueCheck: ReturnType<typeof setTimeout> | undefined;

  function watch(): void {
    effect(() => {
      currentId.value;
      authorization.value;
      current.value = CONNECTING;
      untracked(checkCluster);
    });
    setInterval(poll, POLL_INTERVAL_MS);
    document.addEventListener("visibilitychange", poll);
  }

  /** Polling does not retry refused credentials, because that can lock an account. */
  function poll(): void {
    const { state, hidesHealth } = current.peek();
    if (document.hidden || hidesHealth || state === "connecting" || state === "unauthorized") return;
    checkSoon();
  }

  function checkSoon(): void {
    dueCheck ??= setTimeout(checkCluster, Math.max(0, checkedAt + CHECK_GAP_MS - performance.now()));
  }

  function markUnauthorized(host: string | undefined): void {
    if (host !== currentId.peek()) return;
    dropChecks();
    current.value = UNAUTHORIZED;
  }

  function dropChecks(): void {
    clearTimeout(dueCheck);
    dueCheck = undefined;
    latestCheck += 1;
  }

  async function checkCluster(): Promise<void> {
    dropChecks();
    const check = latestCheck;
    const id = currentId.peek();
    if (id === undefined) return;
    checkedAt = performance.now();
    // The sandbox may have started again since, on another port.
    if (id === SANDBOX_ID || hosts.configError.peek()) void hosts.loadConfig();
    const status = await readStatus(id, current.peek());
    if (check === latestCheck) current.value = status;
  }

  async function readStatus(id: string, known: ClusterStatus): Promise<ClusterStatus> {
    const isIdentified = known.health !== undefined && id !== SANDBOX_ID;
    const identity = isIdentified ? known : await proxy.probe("/", id).then(parseIdentity, describeFailure);
    if (identity.state !== "connected" || identity.hidesHealth) return identity;
    const health = await proxy.probe(HEALTH_PATH, id).then(parseHealth, describeFailure);
    return health.state === "connected" ? { ...health, engine: identity.engine } : health;
  }

  return {
    status: current,
    engine: computed(() => current.value.engine),
    watch,
    checkSoon,
    markUnauthorized,
  };
}

function parseIdentity(response: ClusterResponse): ClusterStatus {
  const engine = readEngine(response.head);
  if (engine) return { state: "connected", engine };
  // A host that names no engine, such as a serverless collection, has no health API either.
  return (
    findFailure(response) ??
    describeUnknownHealth(`GET / responded with status ${response.status}.`, response.status < 300)
  );
}

function parseHealth(response: ClusterResponse): ClusterStatus {
  const reported = /"status"\s*:\s*"(\w+)"/.exec(response.head)?.[1]?.toLowerCase();
  const health = HEALTHS.find((candidate) => candidate === reported);
  if (health) return { state: "connected", health };
  const isPermanent = response.status < 500 && response.status !== 429;
  const detail = `GET _cluster/health responded with status ${response.status}.`;
  return findFailure(response) ?? describeUnknownHealth(detail, isPermanent);
}

function findFailure(response: ClusterResponse): ClusterStatus | undefined {
  if (response.status === 401) return UNAUTHORIZED;
  const detail = findGatewayError(response)?.message;
  return detail ? { state: "unreachable", detail } : undefined;
}

function describeFailure(error: unknown): ClusterStatus {
  if (error instanceof WorkerError && ["filtered", "read_only", "rate_limited"].includes(error.code)) {
    return describeUnknownHealth(error.message, error.code !== "rate_limited");
  }
  const hasTimedOut = error instanceof DOMException && error.name === "TimeoutError";
  return { state: "unreachable", hasTimedOut, detail: describeError(error) };
}

function describeUnknownHealth(reason: string, hidesHealth: boolean): ClusterStatus {
  const detail = `The cluster's health is not known. ${reason}`;
  return { state: "connected", detail, hidesHealth };
}
