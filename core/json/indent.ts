import { TokenStream } from "./token-stream.ts";
import { JsonWriter } from "./writer.ts";

/** Indents any number of JSON documents by two spaces. Only white space between tokens changes. */
export function indentJson(text: string): string {
  const writer = new JsonWriter("indented");
  const tokens = new TokenStream(writer);
  tokens.write(text);
  tokens.end();
  return writer.take();
}
