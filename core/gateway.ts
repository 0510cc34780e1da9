import type { EndpointMatcher } from "./api/endpoints.ts";

export const WRITE_IN_DOUBT = "The write may have taken effect: check before you send it again.";

/** What Cloudflare answers in place of a cluster, and whether the request can have arrived all the same. */
const CLOUDFLARE = new Map([
  [520, { arrived: true, cause: "the cluster closed the connection, or its answer was not HTTP." }],
  [
    521,
    { arrived: false, cause: "the cluster refused the connection. Check that it runs, and its firewall." },
  ],
  [
    522,
    { arrived: true, cause: "the connection to the cluster timed out. Check its firewall and its load." },
  ],
  [
    523,
    { arrived: false, cause: "there is no route to the cluster. A private one needs Cloudflare Tunnel." },
  ],
  [524, { arrived: true, cause: "the cluster took too long to answer. Try wait_for_completion=false." }],
  [
    525,
    { arrived: false, cause: "the TLS handshake failed. Check that the cluster speaks HTTPS on that port." },
  ],
  [
    526,
    {
      arrived: false,
      cause: "the cluster's certificate is not trusted. Use a public CA, or Cloudflare Tunnel.",
    },
  ],
  [530, { arrived: false, cause: "the cluster's name does not resolve, or its tunnel is down." }],
]);

interface ReplyHead {
  status: number;
  contentType: string;
  /** From `redirectTarget`. */
  location?: string | undefined;
}

/** Whether sending the request twice could do something twice. */
export function mayWrite(method: string, path: string, findEndpoint: EndpointMatcher): boolean {
  return method !== "GET" && method !== "HEAD" && !findEndpoint(path, method)?.readOnly;
}

/** Where a `Location` header leads, less the parts that carry secrets: user, password, parameters and fragment. */
export function redirectTarget(location: string | null | undefined, from: string): string | undefined {
  const url = location ? URL.parse(location, from) : null;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin + url.pathname.replace(/;[^/]*/g, "");
}

/** Explains a reply that seems to come from something on the way to the cluster, and not from the cluster. */
export function gatewayFault(
  { status, contentType, location }: ReplyHead,
  isWrite: boolean,
): string | undefined {
  const doubt = isWrite ? ` ${WRITE_IN_DOUBT}` : "";
  const known = CLOUDFLARE.get(status);
  if (known) return `Cloudflare answered ${status}: ${known.cause}${known.arrived ? doubt : ""}`;
  if (status >= 300 && status < 400 && status !== 304) {
    const target = location ? ` to ${location}` : "";
    return `The reply is a redirect${target}, which is not followed. Check the host's URL and credentials.${status === 303 ? doubt : ""}`;
  }
  if (/^\s*text\/html\b/i.test(contentType)) {
    return `The reply is an HTML page with status ${status}, probably from a load balancer or a sign-in page in front of the cluster.${status >= 500 ? doubt : ""}`;
  }
  if (status >= 502 && status <= 504 && !/json|yaml|cbor|smile/i.test(contentType)) {
    return `The reply has status ${status} and is not JSON, so it is probably from a load balancer that got no answer from the cluster.${doubt}`;
  }
  return undefined;
}
