import { PathFilter } from "../../../core/json/path-filter.ts";
import { parsePaths } from "../../../core/json/path-pattern.ts";
import { TokenStream } from "../../../core/json/token-stream.ts";
import { type JsonStyle, JsonWriter } from "../../../core/json/writer.ts";
import { type BodySource, type Decoding, decode } from "./decoding.ts";

export interface Presentation extends Decoding {
  /** Without one, the text stays as it is. */
  style: JsonStyle | undefined;
  /** Paths that narrow JSON down, or nothing. */
  filter: string;
}

/** A body as it is shown or copied. */
export interface Layout {
  pieces: AsyncIterable<string>;
  /** For JSON. It knows where the containers and triple-quoted strings of the pieces so far lie. */
  writer?: JsonWriter;
}

export function layOut(source: BodySource, presentation: Presentation): Layout {
  const decoded = decode(source, presentation);
  if (!presentation.style) return { pieces: decoded };
  const writer = new JsonWriter(presentation.style);
  const pattern = parsePaths(presentation.filter);
  const tokens = new TokenStream(pattern ? new PathFilter(pattern, writer) : writer);

  async function* pieces(): AsyncGenerator<string> {
    for await (const piece of decoded) {
      tokens.write(piece);
      yield writer.take();
    }
    tokens.end();
    yield writer.take();
  }
  return { pieces: pieces(), writer };
}
