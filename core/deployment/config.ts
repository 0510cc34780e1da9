export interface HostSummary {
  /** Names the host in what is stored. It is the URL, except for the sandbox, whose port changes at each start. */
  id: string;
  url: string;
  name?: string;
  readOnly: boolean;
  hasCredentials: boolean;
}

export const SANDBOX_ID = "sandbox";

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

/** The reply of `GET /api/console/es_config`. It never holds a credential. */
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
