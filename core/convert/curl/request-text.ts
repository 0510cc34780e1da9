import { takesNdjson } from "../../api/api.ts";
import { parseTarget } from "../../api/router.ts";
import { INTERNAL_ORIGIN_HEADER, KIBANA_HEADERS } from "../../cluster/host.ts";
import { format } from "../../language/format.ts";
import { methods } from "../../language/grammar/methods.ts";
import { parse } from "../../language/parser.ts";
import { listBlocks, listDocuments } from "../../language/requests.ts";
import { syntaxErrors } from "../../language/syntax-errors.ts";
import { encodeUrl } from "../../language/url.ts";
import type { WireContext } from "../../language/wire.ts";
import { COMPUTED } from "../shell/reader.ts";
import { NEEDS_A_SHELL, Unconvertible } from "../unconvertible.ts";
import { type Hosts, requestLine } from "./address.ts";
import type { Notes } from "./notes.ts";
import type { Transfer } from "./transfer.ts";

export interface CurlContext extends Hosts, Pick<WireContext, "api" | "variables"> {
  /** The headers that the proxy forwards, in lower case. Without the list, any header is kept. */
  requestHeaders?: readonly string[];
}

export interface RequestText {
  text: string;
  /** Its body has a mistake, which the editor will mark. */
  isFlawed: boolean;
}

/** A longer body keeps its own layout, so that a paste does not stall the page. */
const LONGEST_FORMATTED = 500_000;
/** What a header line cannot hold, or would read as a comment or a body. */
const unwritableValue = /[^\t -~]|(?:^|\s)(?:#|\/[/*])|^[{[]$/;

export function requestText(
  url: string,
  transfer: Transfer,
  context: CurlContext,
  notes: Notes,
): RequestText {
  const [method, path] = requestLine(url, transfer, context, notes);
  const body = transfer.body.trim();
  if (
    [method, path, body].some((part) => part.includes(COMPUTED)) ||
    path.includes(encodeURIComponent(COMPUTED))
  ) {
    throw new Unconvertible(NEEDS_A_SHELL);
  }
  if (!methods.includes(method)) throw new Unconvertible(`its method is not one of ${methods.join(", ")}`);

  const { count, isFlawed } = body === "" ? { count: 0, isFlawed: false } : inspectBody(body);
  const isNdjson = count > 1 || takesNdjson(encodeUrl(path), context.api);
  const usualType = isNdjson ? "application/x-ndjson" : "application/json";
  const { isKibana } = parseTarget(path);
  const lines = [`${method} ${path}`];
  for (const [name, value] of transfer.headers) {
    const key = name.toLowerCase();
    const isImplied =
      (key === "content-type" &&
        (value.toLowerCase() === usualType || (body === "" && /json/i.test(value)))) ||
      (key === "accept" && value === "*/*") ||
      (isKibana && Object.hasOwn(KIBANA_HEADERS, key));
    if (isImplied) continue;
    const isForwarded =
      (isKibana && key === INTERNAL_ORIGIN_HEADER) ||
      (context.requestHeaders?.includes(key) ?? /^[a-z]/.test(key));
    if (isForwarded && !unwritableValue.test(value)) lines.push(`${name}: ${value}`.trimEnd());
    else notes.add("headers", name);
  }
  if (body !== "") lines.push(body);
  for (const file of transfer.files) {
    const name = file.replace(/\s/g, " ").replaceAll(COMPUTED, "…");
    notes.add("files", name);
    // The line is an error, so the request cannot be sent without its body.
    lines.push(`< ${name}`);
  }
  const text = lines.join("\n");
  return {
    text: body.length > LONGEST_FORMATTED ? text : format(text, { ...context, lineBreak: "\n" }),
    isFlawed,
  };
}

/** A body may have mistakes, but no part of it may be read as another request. */
function inspectBody(body: string): { count: number; isFlawed: boolean } {
  const text = `POST /\n${body}`;
  const [request, ...others] = listBlocks(parse(text, { shallow: true })).filter(
    ({ type }) => !type.isSkipped,
  );
  if (!request || others.length > 0 || !/^(?:[{[]|\$\{|\/[/*])/.test(body))
    throw new Unconvertible("its body is not JSON");
  const isFlawed = syntaxErrors(text, request).length > 0;
  return { count: listDocuments(request).length, isFlawed };
}
