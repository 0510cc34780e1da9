import { computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { describeEngine, type Engine, readEngine } from "../../../core/api/engine.ts";
import { gatewayFault } from "../../../core/cluster/gateway.ts";
import { SANDBOX_ID } from "../../../core/deployment/config.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { ClusterProxy, ClusterResponse } from "../../api/proxy.ts";
import { WorkerError } from "../../api/worker.ts";
import type { Credentials } from "./credentials.ts";
import type { Hosts } from "./hosts.ts";

const POLL_INTERVAL_MS = 30_000;
/** However many requests the user sends, the cluster is asked no more often than this. */
const CHECK_GAP_MS = 2000;
/** With `local`, a node that has lost its master reports red at once instead of waiting for one. */
const HEALTH_PATH = "/_cluster/health?local=true&filter_path=status";
const HEALTHS = ["green", "yellow", "red"] as const;

export type Health = (typeof HEALTHS)[number];

/** What the current host said when asked who it is and how it is. */
export interface ClusterStatus {
  state: "connecting" | "connected" | "unauthorized" | "unreachable";
  engine?: Engine | undefined;
  /** What the bar says: the engine and its version, or why they are not known. */
  label: string;
  detail?: string;
  /** Missing when the host does not tell it. */
  health?: Health;
  /** Asking for the health again would only be refused again. */
  hidesHealth?: boolean;
}

const CONNECTING: ClusterStatus = { state: "connecting", label: "Connecting…" };
const UNAUTHORIZED: ClusterStatus = {
  state: "unauthorized",
  label: "Not signed in",
  detail: "The host answered with status 401.",
};

export interface ClusterMonitor {
  readonly status: ReadonlySignal<ClusterStatus>;
  /** The current host's engine, once it is known. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  /** From now on, checks the host whenever it or its typed credentials change, and regularly while in sight. */
  watch(): void;
  /** Checks the host at once, or shortly if that was done a moment ago. */
  checkSoon(): void;
  /** A request to this host got status 401, which says more than a check that the host may let through. */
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

  /** Refused credentials are not tried again unasked, because that can lock an account. */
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
    return health.state === "connected"
      ? { ...health, label: identity.label, engine: identity.engine }
      : health;
  }

  return {
    status: current,
    engine: computed(() => current.value.engine),
    watch,
    checkSoon,
    markUnauthorized,
  };
}

function parseIdentity(reply: ClusterResponse): ClusterStatus {
  const engine = readEngine(reply.head);
  if (engine) return { state: "connected", engine, label: describeEngine(engine) };
  // A host that answers and names no engine, such as a serverless collection, has no health API either.
  return findFault(reply) ?? withoutHealth(`GET / answered with status ${reply.status}.`, reply.status < 300);
}

function parseHealth(reply: ClusterResponse): ClusterStatus {
  const told = /"status"\s*:\s*"(\w+)"/.exec(reply.head)?.[1]?.toLowerCase();
  const health = HEALTHS.find((candidate) => candidate === told);
  if (health) return { state: "connected", label: "", health };
  const isLasting = reply.status < 500 && reply.status !== 429;
  const detail = `GET _cluster/health answered with status ${reply.status}.`;
  return findFault(reply) ?? withoutHealth(detail, isLasting);
}

function findFault(reply: ClusterResponse): ClusterStatus | undefined {
  if (reply.status === 401) return UNAUTHORIZED;
  const detail = gatewayFault(reply, false);
  return detail ? { state: "unreachable", label: "Not connected", detail } : undefined;
}

function describeFailure(error: unknown): ClusterStatus {
  if (error instanceof WorkerError && ["filtered", "read_only", "rate_limited"].includes(error.code)) {
    return withoutHealth(error.message, error.code !== "rate_limited");
  }
  const isSilent = error instanceof DOMException && error.name === "TimeoutError";
  return {
    state: "unreachable",
    label: isSilent ? "Not responding" : "Not connected",
    detail: describeError(error),
  };
}

function withoutHealth(reason: string, hidesHealth: boolean): ClusterStatus {
  const detail = `The cluster's health is not known. ${reason}`;
  return { state: "connected", label: "Unknown version", detail, hidesHealth };
}
