import type { Agent } from "node:http";
import { urlToHttpOptions } from "node:url";
import type { Host } from "../../core/cluster/host.ts";
import { http } from "./http.ts";

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** A cluster or its Kibana, with all that is the same for each request to it. */
export interface Server {
  /** Without credentials. */
  base: URL;
  /** The base's path. */
  prefix: string;
  protocol: string;
  /** An IPv6 address is without its brackets. */
  hostname: string | null | undefined;
  port: string;
  isLoopback: boolean;
  /** Holds the open connections. */
  agent: Agent;
}

export interface Servers {
  cluster: Server;
  kibana: Server | undefined;
}

export async function serversOf({ url, kibana }: Host): Promise<Servers> {
  return { cluster: await serverAt(url), kibana: kibana === undefined ? undefined : await serverAt(kibana) };
}

async function serverAt(url: string): Promise<Server> {
  const base = new URL(url);
  const { protocol, port, pathname } = base;
  const transport = protocol === "https:" ? await import("node:https") : http;
  return {
    base,
    prefix: pathname,
    protocol,
    hostname: urlToHttpOptions(base).hostname,
    port,
    isLoopback: LOOPBACK.test(base.hostname),
    agent: new transport.Agent({ keepAlive: true }),
  };
}
