import { type Compiled, compile as compileWith } from "../core/language/compile.ts";
import { format as formatWith } from "../core/language/format.ts";
import { isNdjson } from "../definitions/endpoints.ts";

export type { Compiled, CompiledRequest, CompileError } from "../core/language/compile.ts";
export { decodeLink, encodeLink } from "../core/link.ts";

/** The requests of a text as they go on the wire. A request with an error is left out and reported. */
export function compile(text: string, variables: Readonly<Record<string, string>> = {}): Compiled {
  return compileWith(text, { variables, isNdjson });
}

/** Indents each request that has no error, without changing what it sends. */
export function format(text: string): string {
  return formatWith(text, { isNdjson });
}
