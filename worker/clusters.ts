import { type Host, normaliseHostUrl } from "../core/cluster/host.ts";
import {
  type EsConfig,
  type HostSummary,
  SANDBOX_ID,
  type SandboxReport,
} from "../core/deployment/config.ts";
import { parseSettings, type Settings } from "../core/deployment/settings.ts";
import { type Environment, settingsReader } from "./environment.ts";
import { Refusal } from "./refusal.ts";
import { type Moment, readSandbox } from "./sandbox.ts";

/** The settings as they apply now: the sandbox is among the hosts, and each host says whether it is read-only. */
export interface Clusters extends Settings {
  hosts: (Host & Pick<HostSummary, "id">)[];
  sandbox?: SandboxReport;
}

const readSettings = settingsReader(parseSettings);

export async function readClusters(env: Environment, moment: Moment): Promise<Clusters> {
  const settings = readSettings(env);
  const sandbox = env.SANDBOX && (await readSandbox(env.SANDBOX, moment));
  const hosts: Clusters["hosts"] = sandbox?.url
    ? [{ id: SANDBOX_ID, url: `${sandbox.url}/`, name: "Sandbox", headers: {} }]
    : settings.hosts.map((host) => ({ ...host, id: host.url }));
  return {
    ...settings,
    hosts: hosts.map((host) => ({ ...host, readOnly: host.readOnly ?? settings.isPublic })),
    sandbox,
  };
}

export function describeClusters({ hosts, requestHeaders, loadFromOrigins, sandbox }: Clusters): EsConfig {
  return {
    host: hosts[0]?.url ?? "",
    allHosts: hosts.map(({ url }) => url),
    hosts: hosts.map(({ id, url, name, readOnly, headers }) => ({
      id,
      url,
      name,
      readOnly: readOnly === true,
      hasCredentials: headers.authorization !== undefined,
    })),
    requestHeaders,
    loadFromOrigins,
    sandbox: sandbox && { state: sandbox.state, message: sandbox.message },
  };
}

/** The host that the caller named by its id or URL, or the first. The caller's spelling is never used to connect. */
export function chooseHost({ hosts, sandbox }: Clusters, requested: string | undefined): Host {
  if (sandbox?.state === "failed") throw new Refusal(502, "sandbox_failed", sandbox.message);
  const [defaultHost] = hosts;
  if (!defaultHost) throw new Refusal(400, "no_hosts", "No cluster is configured. Set ES_HOSTS to its URL.");
  if (!requested) return defaultHost;

  const url = normaliseHostUrl(requested);
  const host = hosts.find((candidate) => candidate.id === requested || candidate.url === url);
  if (host) return host;
  const allowed = hosts.map((candidate) => candidate.url).join(", ");
  throw new Refusal(
    400,
    "unknown_host",
    `That host is not configured. Use one of ${allowed} or add it to ES_HOSTS.`,
  );
}
