import { LogOut } from "lucide-preact";
import type { VNode } from "preact";
import { describeEngine } from "../../../core/api/engine.ts";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce, type WorkerClient } from "../../api/worker.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { IconButton } from "../../ui/button.tsx";
import type { Notify } from "../../ui/notices.ts";
import type { ClusterMonitor, ClusterStatus, Health } from "./cluster-status.ts";
import type { Credentials, Hosts } from "./hosts.ts";
import "./host-status.css";

const HEALTH_MEANINGS: Record<Health, string> = {
  green: "Cluster health is green: every shard is assigned.",
  yellow: "Cluster health is yellow: all data is available, but some replicas are not assigned.",
  red: "Cluster health is red: some data is not available, so results may be incomplete.",
};

const LABELS: Record<ClusterStatus["state"], string> = {
  connecting: "Connecting…",
  connected: "Unknown version",
  unauthorized: "Not signed in",
  unreachable: "Not connected",
};

interface Props {
  worker: WorkerClient;
  hosts: Hosts;
  credentials: Credentials;
  cluster: ClusterMonitor;
  editor: EditorHandle;
  notify: Notify;
}

/** Shows the host that requests go to, with its engine and health. */
export function HostStatus(props: Props): VNode {
  const { hosts, credentials, editor } = props;
  const { state, label, detail, health } = describeStatus(props);
  const host = hosts.current.value;
  const isWide = hosts.list.value.length > 1 || host?.readOnly;

  function forget(id: string): void {
    credentials.forget(id);
    editor.focus();
  }

  return (
    <div class={isWide ? "connection connection-wide" : "connection"}>
      <HostPicker hosts={hosts} />
      {host?.readOnly && (
        <span
          class="connection-read-only"
          title="This host takes searches and other reads, and refuses the rest."
        >
          Read-only
        </span>
      )}
      <span
        class={`connection-status connection-${state}`}
        data-health={health}
        role="status"
        title={health ? HEALTH_MEANINGS[health] : detail}
      >
        <span class="connection-label">{label}</span>
        {health && <span class="connection-health"> {health}</span>}
      </span>
      {host && credentials.byHost.value.has(host.id) && (
        <IconButton label="Forget credentials" icon={LogOut} onClick={() => forget(host.id)} />
      )}
    </div>
  );
}

function describeStatus({ worker, hosts, cluster }: Props): ClusterStatus & { label: string } {
  const config = hosts.config.value;
  if (worker.session.challenge.value || hosts.configError.value) {
    return { state: "unreachable", label: LABELS.unreachable };
  }
  if (config?.sandbox?.state === "starting") return { state: "connecting", label: "Starting the sandbox…" };
  if (config && !hosts.current.value) return { state: "unreachable", label: "No cluster" };
  const status = cluster.status.value;
  if (status.hasTimedOut) return { ...status, label: "Not responding" };
  return { ...status, label: status.engine ? describeEngine(status.engine) : LABELS[status.state] };
}

function HostPicker({ hosts }: Pick<Props, "hosts">): VNode | null {
  const current = hosts.current.value;
  if (!current) return null;
  if (hosts.list.value.length === 1) {
    return (
      <span class="connection-host" title={current.url}>
        {hosts.findLabel(current.id)}
      </span>
    );
  }
  return (
    <select
      aria-label="Host"
      value={current.id}
      onChange={(event) => hosts.choose(event.currentTarget.value)}
    >
      {hosts.list.value.map(({ id }) => (
        <option key={id} value={id}>
          {hosts.findLabel(id)}
        </option>
      ))}
    </select>
  );
}

/** Renders nothing unless the user is signed in to the Worker. */
export function SignOutButton({ worker: { session }, hosts, credentials, notify }: Props): VNode | null {
  const kind = hosts.config.value?.session;

  async function signOut(): Promise<void> {
    credentials.forgetEverywhere();
    if (kind === "access") return location.assign("/cdn-cgi/access/logout");
    try {
      await callWorkerOnce("/api/session", { method: "DELETE" });
      session.challenge.value = { kind: "token", message: "You signed out." };
    } catch (error) {
      notify({ kind: "error", message: `You are still signed in. ${describeError(error)}` });
    }
  }

  return kind && !session.challenge.value ? (
    <IconButton label="Sign out" icon={LogOut} onClick={signOut} />
  ) : null;
}
