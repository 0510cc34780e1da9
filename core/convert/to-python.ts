import type { WireRequest } from "../language/wire.ts";
import { findCall, formatLines, joinDocuments, listOwnHeaders, mayUseValues } from "./clients/call.ts";
import { formatHeaders, formatList, formatLiteral, formatString, type Notation } from "./clients/literal.ts";
import { formatBaseUrl, prepareForCode } from "./to-curl.ts";

const constants: Record<string, string> = { true: "True", false: "False", null: "None" };

const python: Notation = {
  indent: "    ",
  braces: ["{", "}"],
  key: (name) => JSON.stringify(name),
  scalar: (token) => constants[token] ?? token,
  keeps(token) {
    if (!/^[-\d]/.test(token)) return true;
    // Python's integers are exact, up to the 4,300 digits that it will read.
    if (/^-?\d+$/.test(token)) return token !== "-0" && token.length < 4300;
    // Outside this range it writes a float with an exponent.
    const size = Math.abs(Number(token));
    const isPlain = size === 0 || (size >= 1e-4 && size < 1e16);
    return isPlain && token.replace(/^-/, "") === (Number.isInteger(size) ? `${size}.0` : String(size));
  },
};

const formatCall = (callee: string, parameters: string[]): string =>
  callee + formatList("(", parameters, ")", python.indent);
const dictionary = (members: string[]): string => formatList("{", members, "}", python.indent);

/** A script for the `elasticsearch` package that sends the requests in order and prints each response. */
export function toPython(requests: readonly WireRequest[], host?: string): string {
  const all = requests.map(prepareForCode);
  const usesClient = all.some(({ isKibana }) => !isKibana);
  const blocks = [
    all.some(({ isKibana }) => isKibana)
      ? "import os\nfrom urllib.request import Request, urlopen"
      : "import os",
  ];
  const key = 'api_key = os.environ.get("ELASTIC_API_KEY")';
  if (usesClient) {
    const client = formatCall("Elasticsearch", [formatString(formatBaseUrl(host)), "api_key=api_key"]);
    blocks.push("from elasticsearch import Elasticsearch", `${key}\nclient = ${client}`);
  } else blocks.push(key);
  for (const request of all) {
    blocks.push(
      request.isKibana ? kibanaStatements(request) : `response = ${clientCall(request)}\nprint(response)`,
    );
  }
  return `${blocks.join("\n\n")}\n`;
}

function clientCall(request: WireRequest): string {
  const call = findCall(request, python);
  if (!call) return transportCall(request);
  // As keywords, the members of a body would be reordered, and those that are null left out.
  const body =
    call.isSpread && call.body.length > 0 ? [["body", joinDocuments(request)] as const] : call.body;
  const parameters = [...call.parameters, ...body].map(
    ([name, json]) => `${name}=${formatLiteral(json, python)}`,
  );
  const headers = formatHeaders(listOwnHeaders(request), python);
  const client =
    headers.length === 0 ? "client" : formatCall("client.options", [`headers=${dictionary(headers)}`]);
  return formatCall(`${client}.${call.name}`, parameters);
}

function transportCall(request: WireRequest): string {
  const { method, path, body } = request;
  const parameters = [`"${method}"`, formatString(path)];
  // The client adds its version to both media types, and a cluster refuses a version on only one.
  const headers = formatHeaders(
    body === undefined ? request.headers : { accept: "application/json", ...request.headers },
    python,
  );
  if (headers.length > 0) parameters.push(`headers=${dictionary(headers)}`);
  if (body !== undefined) {
    const text = mayUseValues(request, python)
      ? formatLiteral(joinDocuments(request), python)
      : bodyText(body);
    parameters.push(`body=${text}`);
  }
  return formatCall("client.perform_request", parameters);
}

function bodyText(body: string): string {
  const lines = formatLines(body);
  return lines.length === 1
    ? lines.join("")
    : `(\n${lines.map((line) => `${python.indent}${line}\n`).join("")})`;
}

/** The client refuses to talk to anything but Elasticsearch. */
function kibanaStatements({ method, path, headers, body }: WireRequest): string {
  const parameters = [
    `os.environ["KIBANA_URL"] + ${formatString(path)}`,
    `method="${method}"`,
    `headers=${dictionary(formatHeaders(headers, python))}`,
  ];
  if (body !== undefined) parameters.push(`data=${bodyText(body)}.encode()`);
  return [
    `request = ${formatCall("Request", parameters)}`,
    "if api_key:",
    `${python.indent}request.add_header("authorization", "ApiKey " + api_key)`,
    "print(urlopen(request).read().decode())",
  ].join("\n");
}
