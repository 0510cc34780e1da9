import { toCurl } from "../../core/convert/to-curl.ts";
import { compile } from "../../core/language/compile.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";

/** Every request of a block as curl commands. If one has an error, throws a message for the reader. */
export function curlFor(text: string, host?: string): string {
  const { requests, errors } = compile(text, { variables: {}, findEndpoint });
  const [error] = errors;
  if (error) throw new Error(`Line ${error.line}: ${error.message}`);
  return toCurl(requests, host);
}
