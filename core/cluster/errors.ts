import { decodeUtf8Escapes, parseHttpUrl } from "../text/url.ts";

type RefusalStatus = 400 | 401 | 403 | 404 | 413 | 429 | 500 | 502 | 504;

/**
 * An error of Searchpad's own, as opposed to the cluster's. The message says what to do and holds no secret.
 * The Worker sends it as a response with this status and these headers.
 */
export class Refusal extends Error {
  readonly status: RefusalStatus;
  readonly code: string;
  readonly headers: Record<string, string>;

  constructor(status: RefusalStatus, code: string, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

export const WRITE_IN_DOUBT = "The write may have taken effect: check before you send it again.";

/** Adds `WRITE_IN_DOUBT` to a message, which may be a cluster's and lack a full stop. */
export function withDoubt(message: string | undefined): string {
  if (!message) return WRITE_IN_DOUBT;
  return `${message}${message.endsWith(".") ? "" : "."} ${WRITE_IN_DOUBT}`;
}

/** Why no response began. `lost` is for a runtime that reports a refused connection and a dropped one alike. */
export const CONNECTION_CAUSES = [
  "dns",
  "refused",
  "certificate",
  "handshake",
  "unconnected",
  "lost",
  "closed",
  "not_http",
  "timeout",
] as const;

export interface ConnectionError {
  cause: (typeof CONNECTION_CAUSES)[number];
  /** The system's own message, if it cannot quote the request. */
  detail?: string | undefined;
  /** The host's timeout in milliseconds, when that is the cause. */
  timeout?: number | undefined;
}

/** The statuses that Cloudflare sends in place of a cluster's response. */
const CLOUDFLARE_ERRORS = new Map([
  [520, "the cluster closed the connection, or its response was not HTTP."],
  [521, "the cluster refused the connection. Check that it runs, and its firewall."],
  [522, "the connection to the cluster timed out. Check its firewall and its load."],
  [523, "there is no route to the cluster. A private one needs Cloudflare Tunnel."],
  [
    524,
    "the cluster took too long. Cloudflare ends a request after about two minutes of silence, whatever the host's timeout is. Try wait_for_completion=false.",
  ],
  [525, "the TLS handshake failed. Check that the cluster speaks HTTPS on that port."],
  [526, "the cluster's certificate is not trusted. Use a public CA, or Cloudflare Tunnel."],
  [530, "the cluster's name does not resolve, or its tunnel is down."],
]);

/** Cloudflare sends these after it has begun to connect, so the request may have arrived. */
const CLOUDFLARE_MAY_HAVE_ARRIVED = [520, 522, 524];

export interface ResponseHead {
  status: number;
  contentType: string;
  /** From `parseRedirect`. */
  location?: string | undefined;
}

export interface GatewayError {
  message: string;
  /** Whether the cluster can have received the request all the same. */
  mayHaveArrived: boolean;
}

/** Says why the server at `url` sent no response, what to try, and whether a write is in doubt. */
export function describeConnectionError(
  { cause, detail, timeout = 0 }: ConnectionError,
  url: string,
  mayWrite: boolean,
): string {
  const checkUrl = "Check that it is running, and the scheme, name and port of its URL.";
  const details = detail ? ` (${detail})` : "";
  const unsent = (reason: string, advice: string): string =>
    `Cannot reach ${url}: ${reason}. Nothing was sent. ${advice}`;
  const perhapsSent = (message: string): string => (mayWrite ? withDoubt(message) : message);
  switch (cause) {
    case "dns":
      return unsent("its name does not resolve", "Check the name in its URL.");
    case "refused":
      return unsent("it refused the connection", checkUrl);
    case "certificate":
      return unsent(
        `its TLS certificate is not trusted, has expired or is for another name${details}`,
        "To make the searchpad command trust a private CA, set NODE_EXTRA_CA_CERTS to its PEM file.",
      );
    case "handshake":
      return unsent("it failed the TLS handshake", "If it does not speak HTTPS on that port, write http://.");
    case "unconnected":
      return unsent(`no connection could be made${details}`, checkUrl);
    case "lost":
      return perhapsSent(
        `Cannot reach ${url}: it refused the connection, or closed it without answering. ${checkUrl}`,
      );
    case "closed": {
      const advice = url.startsWith("http:") ? " If the cluster uses TLS, write https://." : "";
      return perhapsSent(`${url} accepted the connection and closed it without answering.${advice}`);
    }
    case "not_http":
      return perhapsSent(
        `${url} answered with something other than HTTP. Check the scheme and port of its URL.`,
      );
    case "timeout":
      return perhapsSent(
        `${url} did not answer within ${timeout / 1000} s, and may still be running the request. Raise this host's "timeout" of ${timeout} ms in ES_HOSTS, or use wait_for_completion=false.`,
      );
  }
}

/** Where a `Location` header leads, without the parts that may carry secrets: user, password, parameters and fragment. */
export function parseRedirect(location: string | null | undefined, from: string): string | undefined {
  const url = location ? parseHttpUrl(location, from) : undefined;
  return url && url.origin + url.pathname.replace(/;[^/]*/g, "");
}

/** Explains a response that seems to come from a proxy or a load balancer, and not from the cluster. */
export function findGatewayError({ status, contentType, location }: ResponseHead): GatewayError | undefined {
  const cause = CLOUDFLARE_ERRORS.get(status);
  if (cause) {
    const mayHaveArrived = CLOUDFLARE_MAY_HAVE_ARRIVED.includes(status);
    return { message: `Cloudflare answered ${status}: ${cause}`, mayHaveArrived };
  }
  if (status < 200) {
    const message = `The response has status ${status}, which no cluster sends. Check the host's URL, and any proxy in front of it.`;
    return { message, mayHaveArrived: true };
  }
  if (status >= 300 && status < 400 && status !== 304) {
    const target = location ? ` to ${location}` : "";
    const message = `The response is a redirect${target}, which is not followed. Check the host's URL and credentials.`;
    return { message, mayHaveArrived: status === 303 };
  }
  if (/^\s*text\/html\b/i.test(contentType)) {
    const message = `The response is an HTML page with status ${status}, probably from a load balancer or a sign-in page in front of the cluster.`;
    return { message, mayHaveArrived: status >= 500 };
  }
  if (status >= 502 && status <= 504 && !/json|yaml|cbor|smile/i.test(contentType)) {
    const message = `The response has status ${status} and is not JSON, so it is probably from a load balancer that got no response from the cluster.`;
    return { message, mayHaveArrived: true };
  }
  return undefined;
}

/** The texts in a response's `Warning` headers, which arrive as one value, joined by commas. */
export function parseWarnings(header: string): string[] {
  // The engines send Latin-1 letters as they are. workerd replaces each with U+FFFD, which arrives as three bytes.
  const mended = header.replaceAll("\xef\xbf\xbd", "\ufffd");
  const quoted = [...mended.matchAll(/\d{3} \S+ "((?:[^"\\]|\\.)*)"/g)];
  if (quoted.length === 0) return header ? [header] : [];
  return quoted.map(([, text = ""]) => decodePercents(text.replace(/\\(.)/g, "$1")));
}

/**
 * The engines percent-encode `%`, control characters and all beyond Latin-1, as UTF-8. What they would not have
 * written, such as `%20` in a proxy's warning about a URL, stays as it is.
 */
function decodePercents(text: string): string {
  return text.replace(/(?:%(?:25|7F|[0189A-F][\dA-F]))+/g, decodeUtf8Escapes);
}
