import { findBreach } from "../../core/api/policy.ts";
import { type Host, KIBANA_HEADERS } from "../../core/cluster/host.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { selectApi } from "../../definitions/api.ts";
import { http } from "./http.ts";
import type { Server, Servers } from "./servers.ts";

const api = selectApi();

/** A request that was not sent, in whole or in part. */
export class Refused extends Error {}

export interface Outgoing {
  server: Server;
  /** With the server's prefix. It never passes through a URL parser, which would respell it. */
  path: string;
  headers: Record<string, string>;
}

const FRAMING_HEADERS = ["content-length", "transfer-encoding", "connection", "upgrade", "expect"];

/** Where a request goes on a host, and with which headers. The request's own win over the host's. */
export function outgoingFor(host: Host, servers: Servers, request: WireRequest): Outgoing {
  const { path, isKibana = false } = request;
  const server = isKibana ? servers.kibana : servers.cluster;
  if (!server) {
    throw new Refused('A kbn: path needs a Kibana. Give this host a "kibana" URL in ES_HOSTS.');
  }
  const query = /\?(.*)/s.exec(path)?.[1];
  const target = { path: path.replace(/\?.*/s, ""), query, body: request.body, isKibana };
  const breach = findBreach(host, request.method, target, api);
  if (breach) throw new Refused(breach.message);
  checkHeaders(request.headers);

  const headers: Record<string, string> = { ...host.headers };
  // On loopback, compressing costs more time than it saves.
  if (!server.isLoopback) headers["accept-encoding"] ??= "gzip";
  if (isKibana) Object.assign(headers, KIBANA_HEADERS);
  if (isKibana && host.kibanaAuthorization) headers.authorization = host.kibanaAuthorization;
  Object.assign(headers, request.headers);
  // Node frames the body of a GET or DELETE only when told its length.
  if (request.body !== undefined) headers["content-length"] = String(Buffer.byteLength(request.body));
  return { server, path: server.prefix + path.slice(1), headers };
}

function checkHeaders(headers: Record<string, string>): void {
  for (const [name, value] of Object.entries(headers)) {
    if (FRAMING_HEADERS.includes(name))
      throw new Refused(`Searchpad sets the ${name} header itself. Remove it.`);
    try {
      http.validateHeaderValue(name, value);
    } catch {
      throw new Refused(`The ${name} header holds a character that HTTP cannot carry.`);
    }
  }
}
