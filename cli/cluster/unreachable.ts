import { codeOf, EXIT, Failure } from "../failure.ts";

/** Says why no reply began, and what to try. */
export function unreachable(error: Error, base: URL, wasConnected: boolean): Failure {
  const message = wasConnected
    ? `${base.href} did not answer (${reasonOf(error)}). The request may have taken effect.`
    : `Cannot reach ${base.href} (${reasonOf(error)}).`;
  return new Failure(EXIT.unreachable, message + adviceFor(error, base));
}

function reasonOf(error: Error): string {
  const code = codeOf(error);
  if (code === "ECONNREFUSED") return "connection refused";
  if (code === "ENOTFOUND") return "no such host name";
  if (code === "ECONNRESET" || code === "EPIPE") return "the connection was closed";
  if (code === "EPROTO") return "TLS handshake failed";
  return error.message || (code ?? "unknown error");
}

function adviceFor(error: Error, base: URL): string {
  const code = codeOf(error) ?? "";
  if (/SELF_SIGNED|UNABLE_TO_/.test(code))
    return " To trust a private CA, set NODE_EXTRA_CA_CERTS to its PEM file.";
  if (code === "EPROTO") return " If the cluster does not use TLS, write http://.";
  if (code === "ECONNRESET" && base.protocol === "http:") return " If the cluster uses TLS, write https://.";
  return "";
}
