import { computed, effect, type Signal, signal } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import { gatewayFault } from "../../core/gateway.ts";
import { type Reply, sendToCluster } from "../api/proxy.ts";
import { credentials } from "./credentials.ts";
import { currentHost } from "./hosts.ts";

/** What the current host said when asked who it is. */
export interface ClusterStatus {
  state: "connecting" | "connected" | "unreachable";
  /** The engine and its version, once they are known. */
  label: string;
  detail?: string;
}

const CONNECTING: ClusterStatus = { state: "connecting", label: "Connecting…" };

export const clusterStatus: Signal<ClusterStatus> = signal(CONNECTING);

const currentUrl = computed(() => currentHost.value?.url);
const authorization = computed(() => credentials.value.get(currentUrl.value ?? ""));

/** From now on, asks for the engine and version whenever the host or its typed credentials change. */
export function watchCluster(): void {
  effect(() => {
    clusterStatus.value = CONNECTING;
    authorization.value;
    if (currentUrl.value) checkCluster();
  });
}

export async function checkCluster(): Promise<void> {
  const url = currentUrl.peek();
  const askedAs = authorization.peek();
  const status = await sendToCluster({ method: "GET", path: "/", headers: {}, body: undefined }, url).then(
    statusFrom,
    (error): ClusterStatus => ({ state: "unreachable", label: "Not connected", detail: messageOf(error) }),
  );
  if (url === currentUrl.peek() && askedAs === authorization.peek()) clusterStatus.value = status;
}

function statusFrom(reply: Reply): ClusterStatus {
  const engine = engineIn(reply.head);
  if (engine) return { state: "connected", label: engine };
  if (reply.status === 401) {
    return {
      state: "connecting",
      label: "Not signed in",
      detail: "The host answered GET / with status 401.",
    };
  }
  const gateway = gatewayFault(reply, false);
  if (gateway) return { state: "unreachable", label: "Not connected", detail: gateway };
  const detail = `The host did not give its engine and version: GET / answered with status ${reply.status}.`;
  return { state: "connected", label: "Unknown version", detail };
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
