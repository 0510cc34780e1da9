import { computed, effect, type Signal, signal, untracked } from "@preact/signals";
import { gatewayFault } from "../../core/cluster/gateway.ts";
import { SANDBOX_ID } from "../../core/deployment/config.ts";
import { messageOf } from "../../core/error-message.ts";
import { probeCluster, type Reply } from "../api/proxy.ts";
import { WorkerError } from "../api/worker.ts";
import { configProblem, loadConfig } from "./config.ts";
import { credentials } from "./credentials.ts";
import { currentHost } from "./hosts.ts";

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
  /** The engine and its version, once they are known. */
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

export const clusterStatus: Signal<ClusterStatus> = signal(CONNECTING);

const currentId = computed(() => currentHost.value?.id);
const authorization = computed(() => credentials.value.get(currentId.value ?? ""));

/** Counts the checks, so that a slow one never overwrites what was learnt after it began. */
let latestCheck = 0;
let checkedAt = Number.NEGATIVE_INFINITY;
let dueCheck: ReturnType<typeof setTimeout> | undefined;

/** From now on, checks the host whenever it or its typed credentials change, and regularly while in sight. */
export function watchCluster(): void {
  effect(() => {
    currentId.value;
    authorization.value;
    clusterStatus.value = CONNECTING;
    untracked(checkCluster);
  });
  setInterval(poll, POLL_INTERVAL_MS);
  document.addEventListener("visibilitychange", poll);
}

/** Refused credentials are not tried again unasked, because that can lock an account. */
function poll(): void {
  const { state, hidesHealth } = clusterStatus.peek();
  if (document.hidden || hidesHealth || state === "connecting" || state === "unauthorized") return;
  checkClusterSoon();
}

/** Has the status checked at once, or shortly if that was done a moment ago. */
export function checkClusterSoon(): void {
  dueCheck ??= setTimeout(checkCluster, Math.max(0, checkedAt + CHECK_GAP_MS - performance.now()));
}

/** A request to this host got status 401, which says more than a check that the host may let through. */
export function markUnauthorized(host: string | undefined): void {
  if (host !== currentId.peek()) return;
  dropChecks();
  clusterStatus.value = UNAUTHORIZED;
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
  if (id === SANDBOX_ID || configProblem.peek()) void loadConfig();
  const status = await readStatus(id, clusterStatus.peek());
  if (check === latestCheck) clusterStatus.value = status;
}

async function readStatus(id: string, known: ClusterStatus): Promise<ClusterStatus> {
  const isIdentified = known.health !== undefined && id !== SANDBOX_ID;
  const identity = isIdentified ? known : await probeCluster("/", id).then(parseIdentity, describeFailure);
  if (identity.state !== "connected" || identity.hidesHealth) return identity;
  const health = await probeCluster(HEALTH_PATH, id).then(parseHealth, describeFailure);
  return health.state === "connected" ? { ...health, label: identity.label } : health;
}

function parseIdentity(reply: Reply): ClusterStatus {
  const engine = engineIn(reply.head);
  if (engine) return { state: "connected", label: engine };
  // A host that answers and names no engine, such as a serverless collection, has no health API either.
  return findFault(reply) ?? withoutHealth(`GET / answered with status ${reply.status}.`, reply.status < 300);
}

function parseHealth(reply: Reply): ClusterStatus {
  const told = /"status"\s*:\s*"(\w+)"/.exec(reply.head)?.[1]?.toLowerCase();
  const health = HEALTHS.find((candidate) => candidate === told);
  if (health) return { state: "connected", label: "", health };
  const isLasting = reply.status < 500 && reply.status !== 429;
  const detail = `GET _cluster/health answered with status ${reply.status}.`;
  return findFault(reply) ?? withoutHealth(detail, isLasting);
}

function findFault(reply: Reply): ClusterStatus | undefined {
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
    detail: messageOf(error),
  };
}

function withoutHealth(reason: string, hidesHealth: boolean): ClusterStatus {
  const detail = `The cluster's health is not known. ${reason}`;
  return { state: "connected", label: "Unknown version", detail, hidesHealth };
}

function engineIn(text: string): string | undefined {
  try {
    const { distribution, number } = JSON.parse(text).version;
    if (typeof number !== "string") return undefined;
    return `${distribution === "opensearch" ? "OpenSearch" : "Elasticsearch"} ${number}`;
  } catch {
    return undefined;
  }
}
