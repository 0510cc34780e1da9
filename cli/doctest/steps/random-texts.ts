import { createHash } from "node:crypto";

const COUNT = 100;
const MOST_WORDS = 6;
const LONGEST_WORD = 10;

/** First and last code points. Each word stays in one range, as real words do. */
const RANGES = {
  lowerCase: [0x61, 0x7a],
  letters: [0x41, 0x7a],
  digits: [0x30, 0x39],
  ascii: [0x21, 0x7e],
  latin1: [0xa1, 0xff],
  latinExtended: [0x100, 0x24f],
  greek: [0x386, 0x3ce],
  cyrillic: [0x400, 0x45f],
  armenian: [0x531, 0x587],
  hebrew: [0x5d0, 0x5ea],
  arabic: [0x621, 0x6d3],
  devanagari: [0x901, 0x96f],
  bengali: [0x981, 0x9ef],
  thai: [0xe01, 0xe59],
  punctuation: [0x2010, 0x205e],
  kana: [0x3041, 0x30ff],
  han: [0x4e00, 0x9fa5],
  hangul: [0xac00, 0xd7a3],
  otherWidths: [0xff01, 0xff9f],
  emoji: [0x1f600, 0x1f64f],
} as const;

/** The same hundred texts in every run, so that a failure can be repeated. */
export function randomTexts(): string[] {
  const ranges = Object.values(RANGES);
  return Array.from({ length: COUNT }, (_, text) => {
    const words = Array.from({ length: 1 + (text % MOST_WORDS) }, (_, word) => {
      const bytes = createHash("sha256").update(`${text} ${word}`).digest();
      const [first, last] = ranges[bytes.readUInt8(0) % ranges.length] ?? RANGES.ascii;
      const length = 1 + (bytes.readUInt8(1) % LONGEST_WORD);
      const codes = Array.from(
        { length },
        (_, at) => first + (bytes.readUInt16BE(2 + at * 2) % (last - first + 1)),
      );
      return String.fromCodePoint(...codes);
    });
    return words.join(" ");
  });
}
