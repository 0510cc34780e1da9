import { Text } from "@codemirror/state";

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
