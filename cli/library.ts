import { formatTarget } from "../core/api/router.ts";
import { complete as completeWith } from "../core/assist/completion/complete.ts";
import { lintText } from "../core/assist/lint/lint.ts";
import { format as formatWith } from "../core/language/format.ts";
import { parse } from "../core/language/parser.ts";
import { createLineLocator } from "../core/language/source.ts";
import { type CompileError, compile as compileWith } from "../core/language/wire.ts";
import { selectApi } from "../definitions/api.ts";
import { loadApi } from "./definitions.ts";

const api = selectApi();

export type { CompileError } from "../core/language/wire.ts";
export { decodeLink, encodeLink } from "../core/sharing/link.ts";

export interface CompiledRequest {
  line: number;
  method: string;
  /** Encoded, with its query. It starts with `/`, or with `kbn:/` for Kibana. */
  path: string;
  /** By lower-case name, with the content type if there is a body. */
  headers: Record<string, string>;
  body: string | undefined;
}

export interface Compiled {
  requests: CompiledRequest[];
  errors: CompileError[];
}

/** The requests of a text as they go on the wire. A request with an error is left out and reported. */
export function compile(text: string, variables: Readonly<Record<string, string>> = {}): Compiled {
  const { requests, errors } = compileWith(text, { variables, api });
  const prefixed = requests.map(({ isKibana, ...request }) => ({
    ...request,
    path: formatTarget({ path: request.path, isKibana }),
  }));
  return { requests: prefixed, errors };
}

/** Indents each request that has no error, without changing what it sends. */
export function format(text: string): string {
  return formatWith(text, { api });
}

export interface Suggestions {
  /** The name being typed, inside its quotes. */
  from: number;
  to: number;
  /** Best first. A label is the bare name, without quotes. */
  options: { label: string }[];
}

/** What may be typed at an offset. Where nothing may, there are no options. */
export async function complete(text: string, offset: number): Promise<Suggestions> {
  if (!Number.isInteger(offset) || offset < 0 || offset > text.length) {
    throw new RangeError(`The offset must be a whole number from 0 to ${text.length}, not ${offset}.`);
  }
  const found = completeWith(text, parse(text), offset, await loadApi());
  if (!found) return { from: offset, to: offset, options: [] };
  return { from: found.from, to: found.to, options: found.options.map(({ label }) => ({ label })) };
}

export interface LintMessage {
  line: number;
  column: number;
  severity: "error" | "warning";
  message: string;
}

/** The syntax errors of a text, and warnings about what the API does not take, in order. */
export async function lint(text: string): Promise<LintMessage[]> {
  const locate = createLineLocator(text);
  return lintText(text, await loadApi()).map(({ from, severity, message }) => {
    const { line, column } = locate(from);
    return { line, column, severity, message };
  });
}
