import { LogOut } from "lucide-preact";
import type { VNode } from "preact";
import { focusEditor } from "../../editor/current.ts";
import { type ClusterStatus, clusterStatus, type Health } from "../../state/cluster.ts";
import { config, configProblem } from "../../state/config.ts";
import { credentials, forgetCredentials } from "../../state/credentials.ts";
import { chooseHost, currentHost, hostLabel, hosts } from "../../state/hosts.ts";
import { signInNeed } from "../../state/session.ts";
import { IconButton } from "../../ui/button.tsx";
import "./connection.css";

const HEALTH_MEANINGS: Record<Health, string> = {
  green: "Cluster health is green: every shard is assigned.",
  yellow: "Cluster health is yellow: all data is available, but some replicas are not assigned.",
  red: "Cluster health is red: some data is not available, so results may be incomplete.",
};

function shownStatus(): ClusterStatus {
  const sandbox = config.value?.sandbox;
  if (signInNeed.value) return { state: "unreachable", label: "Not connected" };
  if (configProblem.value) return { state: "unreachable", label: "Not connected" };
  if (sandbox?.state === "starting") return { state: "connecting", label: "Starting the sandbox…" };
  if (config.value && !currentHost.value) return { state: "unreachable", label: "No cluster" };
  return clusterStatus.value;
}

/** Where requests go, and what answers there. */
export function Connection(): VNode {
  const { state, label, detail, health } = shownStatus();
  const isWide = hosts.value.length > 1 || currentHost.value?.readOnly;
  return (
    <div class={isWide ? "connection connection-wide" : "connection"}>
      <HostPicker />
      {currentHost.value?.readOnly && (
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
      <ForgetButton />
    </div>
  );
}

function ForgetButton(): VNode | null {
  const id = currentHost.value?.id ?? "";
  function forget(): void {
    forgetCredentials(id);
    focusEditor();
  }
  return credentials.value.has(id) ? (
    <IconButton label="Forget credentials" icon={LogOut} onClick={forget} />
  ) : null;
}

function HostPicker(): VNode | null {
  const current = currentHost.value;
  if (!current) return null;
  if (hosts.value.length === 1) {
    return (
      <span class="connection-host" title={current.url}>
        {hostLabel(current)}
      </span>
    );
  }
  return (
    <select aria-label="Host" value={current.id} onChange={(event) => chooseHost(event.currentTarget.value)}>
      {hosts.value.map((host) => (
        <option key={host.id} value={host.id}>
          {hostLabel(host)}
        </option>
      ))}
    </select>
  );
}
