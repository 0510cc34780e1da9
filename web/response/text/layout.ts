import { Text } from "@codemirror/state";
import { PathFilter } from "../../../core/json/path-filter.ts";
import { parsePaths } from "../../../core/json/path-pattern.ts";
import { TokenStream } from "../../../core/json/token-stream.ts";
import { type JsonStyle, JsonWriter } from "../../../core/json/writer.ts";
import { type BodySource, type Decoding, decodeBody } from "../../api/body-text.ts";
import { isJson, type ViewProps } from "../viewing.ts";

export interface Presentation extends Decoding {
  /** Without one, the text stays as it is. */
  style: JsonStyle | undefined;
  /** Paths that narrow JSON down, or nothing. */
  filter: string;
}

/** Only the main view of JSON is laid out and filtered. `style` is the layout that it gets. */
export function presentBody({ viewing, id }: ViewProps, style: JsonStyle): Presentation {
  const isLenient = viewing.isForcedToText.value;
  if (!isJson(viewing.format) || id !== "body") return { style: undefined, filter: "", isLenient };
  return { style, filter: viewing.choices.value.filter.trim(), isLenient };
}

/** A body as it is shown or copied. */
export interface Layout {
  pieces: AsyncIterable<string>;
  /** For JSON. It knows where the containers and triple-quoted strings of the pieces so far lie. */
  writer?: JsonWriter;
}

export function layOut(source: BodySource, presentation: Presentation): Layout {
  const decoded = decodeBody(source, presentation);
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

/** Plain text with `\n` for each `\r\n`, which would otherwise end every line in a control character. */
export async function* withPlainLineEnds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let held = "";
  for await (const piece of pieces) {
    const text = held + piece;
    held = text.endsWith("\r") ? "\r" : "";
    yield text.slice(0, text.length - held.length).replaceAll("\r\n", "\n");
  }
  yield held;
}

const MAX_LINES = 20_000_000;
const MAX_CHARACTERS = 300_000_000;

const FIRST_SCREEN_CHARACTERS = 16_384;
const BATCH_CHARACTERS = 1_000_000;

/**
 * Gathers pieces into batches for `append`: a small one first, to be on the screen at once.
 * Returns false if it stopped because the text outgrew what a page can hold.
 */
export async function fill(pieces: AsyncIterable<string>, append: (text: Text) => void): Promise<boolean> {
  let batch = Text.empty;
  let due = FIRST_SCREEN_CHARACTERS;
  let lines = 1;
  let characters = 0;
  let lastLineLength = 0;
  for await (const piece of pieces) {
    if (piece === "") continue;
    const text = Text.of(piece.split("\n"));
    batch = batch.append(text);
    lines += text.lines - 1;
    characters += text.length;
    lastLineLength = text.lines === 1 ? lastLineLength + text.length : text.line(text.lines).length;
    if (lines > MAX_LINES || characters > MAX_CHARACTERS) {
      append(batch);
      return false;
    }
    if (batch.length < due) continue;
    append(batch);
    batch = Text.empty;
    // Adding to a line copies all of it, so a huge one grows in few steps.
    due = Math.max(BATCH_CHARACTERS, lastLineLength * 4);
  }
  append(batch);
  return true;
}
