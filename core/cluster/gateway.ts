import { parseUrl } from "../text/url.ts";

export const WRITE_IN_DOUBT = "The write may have taken effect: check before you send it again.";

/** Adds `WRITE_IN_DOUBT` to a message, which may be a cluster's and lack a full stop. */
export function withDoubt(message: string | undefined): string {
  if (!message) return WRITE_IN_DOUBT;
  return `${message}${message.endsWith(".") ? "" : "."} ${WRITE_IN_DOUBT}`;
}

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
  [
    524,
    {
      arrived: true,
      cause:
        "the cluster took too long. Cloudflare ends a request after about two minutes of silence, whatever the host's timeout is. Try wait_for_completion=false.",
    },
  ],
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

export interface ResponseHead {
  status: number;
  contentType: string;
  /** From `redirectTarget`. */
  location?: string | undefined;
}

/** Where a `Location` header leads, less the parts that carry secrets: user, password, parameters and fragment. */
export function redirectTarget(location: string | null | undefined, from: string): string | undefined {
  const url = location ? parseUrl(location, from) : null;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin + url.pathname.replace(/;[^/]*/g, "");
}

export interface GatewayError {
  message: string;
  /** Whether the cluster can have received the request all the same. */
  mayHaveArrived: boolean;
}

/** Explains a response that seems to come from something on the way to the cluster, and not from the cluster. */
export function findGatewayError({ status, contentType, location }: ResponseHead): GatewayError | undefined {
  const known = CLOUDFLARE.get(status);
  if (known)
    return { message: `Cloudflare answered ${status}: ${known.cause}`, mayHaveArrived: known.arrived };
  if (status < 200) {
    const message = `The response has status ${status}, which no cluster sends. Check the host's URL, and any proxy in front of it.`;
    return { message, mayHaveArrived: true };
  }
  if (status >= 300 && status < 400 && status !== 304) {
    const target = location ? ` to ${location}` : "";
    const message = `The reply is a redirect${target}, which is not followed. Check the host's URL and credentials.`;
    return { message, mayHaveArrived: status === 303 };
  }
  if (/^\s*text\/html\b/i.test(contentType)) {
    const message = `The reply is an HTML page with status ${status}, probably from a load balancer or a sign-in page in front of the cluster.`;
    return { message, mayHaveArrived: status >= 500 };
  }
  if (status >= 502 && status <= 504 && !/json|yaml|cbor|smile/i.test(contentType)) {
    const message = `The reply has status ${status} and is not JSON, so it is probably from a load balancer that got no answer from the cluster.`;
    return { message, mayHaveArrived: true };
  }
  return undefined;
}

/** The message of `findGatewayError`, with a caution if a write may have arrived. */
export function gatewayFault(head: ResponseHead, isWrite: boolean): string | undefined {
  const error = findGatewayError(head);
  return isWrite && error?.mayHaveArrived ? withDoubt(error.message) : error?.message;
}
