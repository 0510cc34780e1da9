import type { WireRequest } from "../language/wire.ts";
import {
  findCall,
  formatLines,
  isNdjsonBody,
  joinDocuments,
  listOwnHeaders,
  mayUseValues,
} from "./clients/call.ts";
import { formatHeaders, formatList, formatLiteral, formatString, type Notation } from "./clients/literal.ts";
import { formatBaseUrl, prepareForCode } from "./to-curl.ts";

const javascript: Notation = {
  indent: "  ",
  braces: ["{ ", " }"],
  key: (name) => (/^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name)),
  scalar: (token) => token,
  keeps(token, isKey) {
    // Objects put whole-number keys first, and `__proto__` in a literal is no member at all.
    if (isKey) return !/^"(?:\d+|__proto__)"$/.test(token);
    return !/^[-\d]/.test(token) || String(Number(token)) === token;
  },
};

const value = (json: string): string => formatLiteral(json, javascript);
const object = (members: string[]): string => formatList("{ ", members, " }", javascript.indent);

/** An ES module for `@elastic/elasticsearch` that sends the requests in order and prints each response. */
export function toJavaScript(requests: readonly WireRequest[], host?: string): string {
  const all = requests.map(prepareForCode);
  const usesClient = all.some(({ isKibana }) => !isKibana);
  const statements = all.map((request, index) => {
    const name = all.length === 1 ? "response" : `response${index + 1}`;
    if (request.isKibana)
      return `const ${name} = await ${kibanaCall(request)};\nconsole.log(await ${name}.text());`;
    return `const ${name} = await ${clientCall(request)};\nconsole.log(${name});`;
  });
  const opening = [
    ...(usesClient ? ['import { Client } from "@elastic/elasticsearch";', ""] : []),
    "const apiKey = process.env.ELASTIC_API_KEY;",
  ];
  if (usesClient) {
    const options = [`node: ${formatString(formatBaseUrl(host))}`, "auth: apiKey ? { apiKey } : undefined"];
    opening.push(`const client = new Client(${object(options)});`);
  }
  return `${[opening.join("\n"), ...statements].join("\n\n")}\n`;
}

function formatCall(callee: string, parameters: string[], headers: Record<string, string>): string {
  const members = formatHeaders(headers, javascript);
  if (members.length === 0) return `${callee}(${parameters.length === 0 ? "" : object(parameters)})`;
  const options = object([`headers: ${object(members)}`]);
  return callee + formatList("(", [object(parameters), options], ")", javascript.indent);
}

function clientCall(request: WireRequest): string {
  const call = findCall(request, javascript);
  if (!call) return transportCall(request);
  const method = call.name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const parameters = [...call.parameters, ...call.body].map(([name, json]) => `${name}: ${value(json)}`);
  return formatCall(`client.${method}`, parameters, listOwnHeaders(request));
}

function transportCall(request: WireRequest): string {
  const { method, path, body } = request;
  const callee = "client.transport.request";
  const parameters = [`method: "${method}"`, `path: ${formatString(path)}`];
  if (mayUseValues(request, javascript)) {
    const name = isNdjsonBody(request) ? "bulkBody" : "body";
    if (body !== undefined) parameters.push(`${name}: ${value(joinDocuments(request))}`);
    return formatCall(callee, parameters, listOwnHeaders(request));
  }
  if (body !== undefined) parameters.push(`body: ${bodyText(body)}`);
  // The client's own media types name a version, and a cluster refuses one of those beside a plain one.
  const plain = { accept: "application/json", "content-type": "application/json" };
  return formatCall(callee, parameters, { ...plain, ...request.headers });
}

function bodyText(body: string): string {
  const lines = formatLines(body);
  return lines.length === 1 ? lines.join("") : `${formatList("[", lines, "]", javascript.indent)}.join("")`;
}

/** The client refuses to talk to anything but Elasticsearch. */
function kibanaCall({ method, path, headers, body }: WireRequest): string {
  const members = [
    ...formatHeaders(headers, javascript),
    '...(apiKey && { authorization: "ApiKey " + apiKey })',
  ];
  const options = [`method: "${method}"`, `headers: ${object(members)}`];
  if (body !== undefined) options.push(`body: ${bodyText(body)}`);
  return `fetch(process.env.KIBANA_URL + ${formatString(path)}, ${object(options)})`;
}
