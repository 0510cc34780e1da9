import { LogOut } from "lucide-preact";
import type { VNode } from "preact";
import { IconButton } from "../components/button.tsx";
import { focusEditor } from "../editor/current.ts";
import { type ClusterStatus, clusterStatus } from "../state/cluster.ts";
import { config, configProblem } from "../state/config.ts";
import { credentials, forgetCredentials } from "../state/credentials.ts";
import { chooseHost, currentHost, hostLabel, hosts } from "../state/hosts.ts";
import { signInNeed } from "../state/session.ts";
import "./connection.css";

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
  const { state, label, detail } = shownStatus();
  return (
    <div class="connection">
      <HostPicker />
      {currentHost.value?.readOnly && (
        <span
          class="connection-read-only"
          title="This host takes searches and other reads, and refuses the rest."
        >
          Read-only
        </span>
      )}
      <span class={`connection-status connection-${state}`} role="status" title={detail}>
        {label}
      </span>
      <ForgetButton />
    </div>
  );
}

function ForgetButton(): VNode | null {
  const url = currentHost.value?.url ?? "";
  function forget(): void {
    forgetCredentials(url);
    focusEditor();
  }
  return credentials.value.has(url) ? (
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
    <select aria-label="Host" value={current.url} onChange={(event) => chooseHost(event.currentTarget.value)}>
      {hosts.value.map((host) => (
        <option key={host.url} value={host.url}>
          {hostLabel(host)}
        </option>
      ))}
    </select>
  );
}
