import { HEADER_NAME, type Host, parseHosts } from "../cluster/host.ts";
import { parseHttpUrl } from "../text/url.ts";

/** The Worker's variables and secrets. `searchpad serve` reads the same names from the environment. */
export const settingNames = [
  "ES_HOSTS",
  "ACCESS_TOKEN",
  "ACCESS_TEAM_DOMAIN",
  "ACCESS_AUD",
  "PUBLIC",
  "REQUEST_HEADERS",
  "LOAD_FROM_ORIGINS",
  "DEPLOYMENT",
] as const;

/** A variable in wrangler.toml or the dashboard may be any JSON value, not only text. */
export type SettingValues = Partial<Record<(typeof settingNames)[number], unknown>>;

/** The Cloudflare Access application whose sessions are accepted. */
export interface AccessApplication {
  /** The team domain as an origin. */
  issuer: string;
  audiences: string[];
}

export interface AccessSettings {
  token?: string;
  application?: AccessApplication;
  isPublic: boolean;
}

export interface Settings {
  hosts: Host[];
  isPublic: boolean;
  requestHeaders: string[];
  loadFromOrigins: string[];
}

const STANDARD_HEADERS = ["accept", "authorization", "content-type", "elastic-api-version", "x-opaque-id"];

/** Headers that carry the caller's own authentication, or that frame the message. */
const RESERVED_HEADER =
  /^(cookie|host|connection|content-length|transfer-encoding|upgrade|expect|x-searchpad-.*|cf-.*)$/;

/** These are parsed separately, so that only an authenticated caller is told of an error in the other settings. */
export function parseAccessSettings(values: SettingValues): AccessSettings {
  const isPublic = readText(values.PUBLIC).toLowerCase();
  if (!["", "true", "false"].includes(isPublic)) throw new Error("PUBLIC must be true or false.");
  return {
    token: readText(values.ACCESS_TOKEN) || undefined,
    application: parseApplication(readText(values.ACCESS_TEAM_DOMAIN), readList(values.ACCESS_AUD)),
    isPublic: isPublic === "true",
  };
}

/** Throws an Error that names the invalid variable and shows no secret. */
export function parseSettings(values: SettingValues): Settings {
  return {
    hosts: parseHosts(readText(values.ES_HOSTS)),
    isPublic: parseAccessSettings(values).isPublic,
    requestHeaders: [
      ...new Set([...STANDARD_HEADERS, ...readList(values.REQUEST_HEADERS).map(parseHeaderName)]),
    ],
    loadFromOrigins: readList(values.LOAD_FROM_ORIGINS).map(parsePrefix),
  };
}

function parseApplication(domain: string, audiences: string[]): AccessApplication | undefined {
  if (domain === "" && audiences.length === 0) return undefined;
  if (domain === "") {
    throw new Error("ACCESS_TEAM_DOMAIN is missing. Cloudflare Access needs it as well as ACCESS_AUD.");
  }
  if (audiences.length === 0) {
    throw new Error("ACCESS_AUD is missing. Cloudflare Access needs it as well as ACCESS_TEAM_DOMAIN.");
  }
  return { issuer: parseTeamDomain(domain), audiences };
}

/** Takes the team's name, its domain or any URL on it. Only a loopback address may use plain HTTP. */
function parseTeamDomain(value: string): string {
  const domain = /^[a-z\d-]+$/i.test(value) ? `${value}.cloudflareaccess.com` : value;
  const url = parseHttpUrl(domain.includes("://") ? domain : `https://${domain}`);
  if (url?.username === "" && url.password === "") {
    if (/^(localhost|127\.0\.0\.1|\[::1\])$/.test(url.hostname)) return url.origin;
    if (/^[a-z\d-]+(\.[a-z\d-]+)+$/.test(url.hostname)) return `https://${url.host}`;
  }
  throw new Error("ACCESS_TEAM_DOMAIN must look like your-team.cloudflareaccess.com.");
}

function readText(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value.trim() : JSON.stringify(value);
}

/** Items separated by commas or white space, or a JSON array of them. */
function readList(value: unknown): string[] {
  const items = readText(value).replace(/^\[(.*)\]$/s, "$1");
  return items.split(/[\s,"]+/).filter(Boolean);
}

function parseHeaderName(item: string, index: number): string {
  const name = item.toLowerCase();
  if (!HEADER_NAME.test(name)) {
    throw new Error(`REQUEST_HEADERS, entry ${index + 1}: give header names only, separated by commas.`);
  }
  if (RESERVED_HEADER.test(name)) throw new Error(`REQUEST_HEADERS: ${name} is never forwarded. Remove it.`);
  return name;
}

function parsePrefix(item: string, index: number): string {
  const url = parseHttpUrl(item);
  if (url?.username === "" && url.password === "") return url.href;
  throw new Error(
    `LOAD_FROM_ORIGINS, entry ${index + 1}: give a URL prefix without credentials, such as https://docs.example.com/.`,
  );
}
