import type { Host } from "../cluster/host.ts";

/** What a browser may know about a host. */
export interface HostSummary extends Pick<Host, "id" | "url" | "name"> {
  readOnly: boolean;
  hasCredentials: boolean;
}

export function summariseHost({ id, url, name, readOnly = false, auth }: Host): HostSummary {
  return { id, url, name, readOnly, hasCredentials: auth !== undefined };
}

export const SANDBOX_ID = "sandbox";

export function createSandboxHost(origin: string): Host {
  return { id: SANDBOX_ID, url: `${origin}/`, name: "Sandbox", headers: {} };
}

export interface SandboxStatus {
  state: "starting" | "ready" | "failed";
  message: string;
}

/** What `searchpad serve` tells the Worker about its sandbox. `url`, an origin, is set while it is ready. */
export interface SandboxReport extends SandboxStatus {
  url?: string;
}

/** What a browser signs in with: the access token, or Cloudflare Access. */
export type SessionKind = "token" | "access";

/** The response to `GET /api/console/es_config`. It never holds a credential. */
export interface EsConfig {
  /** The default host, or "" while there is none. */
  host: string;
  allHosts: string[];
  hosts: HostSummary[];
  /** Every header name that a request may set, in lower case. */
  requestHeaders: string[];
  /** The prefixes that LOAD_FROM_ORIGINS adds to the built-in ones. */
  loadFromOrigins: string[];
  sandbox?: SandboxStatus;
  /** Set when the caller has a session to sign out of. */
  session?: SessionKind;
}
