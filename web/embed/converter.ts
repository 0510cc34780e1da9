import { toCurl } from "../../core/convert/to-curl.ts";
import { compile } from "../../core/language/wire.ts";
import { selectApi } from "../../definitions/api.ts";

const api = selectApi();

/**
 * Every request of a block as curl commands. If one has an error, throws a message for the reader.
 * An embed.js that was loaded before a deployment calls it too, so its name and parameters must not change.
 */
export function curlFor(text: string, host?: string): string {
  const { requests, errors } = compile(text, { variables: {}, api });
  const [error] = errors;
  if (error) throw new Error(`Line ${error.line}: ${error.message}`);
  return toCurl(requests, host);
}
