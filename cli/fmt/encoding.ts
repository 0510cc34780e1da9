import { decodeText } from "../../core/language/decode.ts";

type Encoder = (text: string) => Buffer;

const UNMARKED: Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];
const UNICODE: Encoder[] = UNMARKED.flatMap((encode): Encoder[] => [
  encode,
  (text) => encode(`\ufeff${text}`),
]);

/** Formatting adds only ASCII, so the file itself shows the byte of every other character. */
function codePageOf(bytes: Buffer, text: string): Encoder {
  const table = new Map<string, string>();
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    table.set(character, bytes.toString("latin1", index, index + 1));
  }
  return (changed) =>
    Buffer.from(
      changed.replace(/\P{ASCII}/gu, (character) => table.get(character) ?? character),
      "latin1",
    );
}

/** `changed` in the encoding, and with the byte-order mark, of the file that `text` was read from. */
export function encodeLike({ bytes, text }: { bytes: Buffer; text: string }, changed: string): Buffer {
  const encode = UNICODE.find((encoder) => encoder(text).equals(bytes)) ?? codePageOf(bytes, text);
  const encoded = encode(changed);
  if (decodeText(encoded) === changed) return encoded;
  throw new Error("Once formatted, it would be read in another encoding. Save it again as UTF-8.");
}
