import type { Context } from "hono";
import { Refusal } from "../core/cluster/errors.ts";
import { type Host, normaliseHostUrl } from "../core/cluster/host.ts";
import type { PrepareOptions } from "../core/cluster/prepare.ts";
import {
  createSandboxHost,
  type EsConfig,
  type SandboxReport,
  summariseHost,
} from "../core/deployment/config.ts";
import { parseSettings, type Settings } from "../core/deployment/settings.ts";
import { selectApi } from "../definitions/api.ts";
import { createSettingsReader, type Environment, type WorkerEnv } from "./environment.ts";
import { readSandbox } from "./local/services.ts";

export interface ChosenHost {
  host: Host;
  /** What this Worker asks of every request to a host. */
  rules: PrepareOptions;
}

const api = selectApi();
const readSettings = createSettingsReader(parseSettings);

export async function serveConfig(context: Context<WorkerEnv>): Promise<Response> {
  const settings = readSettings(context.env);
  const sandbox = await readSandbox(context.env, false);
  const hosts = listHosts(settings, sandbox);
  const config: EsConfig = {
    host: hosts[0]?.url ?? "",
    allHosts: hosts.map(({ url }) => url),
    hosts: hosts.map(summariseHost),
    requestHeaders: settings.requestHeaders,
    loadFromOrigins: settings.loadFromOrigins,
    sandbox: sandbox && { state: sandbox.state, message: sandbox.message },
    session: context.get("session"),
  };
  return context.json(config);
}

/** The host that the caller named by its id or URL, or the first. The caller's spelling is never used to connect. */
export async function chooseHost(env: Environment, requested: string | null): Promise<ChosenHost> {
  const settings = readSettings(env);
  const sandbox = await readSandbox(env, true);
  if (sandbox?.state === "failed") throw new Refusal(502, "sandbox_failed", sandbox.message);
  const hosts = listHosts(settings, sandbox);
  if (hosts.length === 0)
    throw new Refusal(400, "no_hosts", "No cluster is configured. Set ES_HOSTS to its URL.");

  const requestedUrl = requested && normaliseHostUrl(requested);
  const host = requested ? hosts.find(({ id, url }) => id === requested || url === requestedUrl) : hosts[0];
  if (!host) {
    const message = `That host is not configured. Use one of ${hosts.map(({ url }) => url).join(", ")} or add it to ES_HOSTS.`;
    throw new Refusal(400, "unknown_host", message);
  }
  const { requestHeaders: allowedHeaders, isPublic } = settings;
  return { host, rules: { api, allowedHeaders, isPublic, canSendGetWithBody: false } };
}

/** Under PUBLIC a host is read-only unless it says otherwise. */
function listHosts({ hosts, isPublic }: Settings, sandbox: SandboxReport | undefined): Host[] {
  const listed = sandbox?.url ? [createSandboxHost(sandbox.url)] : hosts;
  return listed.map((host) => ({ ...host, readOnly: host.readOnly ?? isPublic }));
}
