import { expect, test } from "vitest";
import { decodeText } from "../../../../core/language/decode.ts";

const text = 'POST a\r\n{"t": "café – 5 €"}';
const utf16 = (value) => Buffer.from(value, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16 LE", utf16(`\ufeff${text}`)],
  ["UTF-16 BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 LE without a mark", utf16(text)],
  ["UTF-16 BE without a mark", utf16(text).swap16()],
  ["Windows-1252", Buffer.from(text.replace("–", "\x96").replace("€", "\x80"), "latin1")],
])("%s", (_name, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

test("binary, cut and damaged files are refused", () => {
  expect(() => decodeText(Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]))).toThrow(/not a text file/);
  expect(() => decodeText(utf16(`\ufeff${text}`).subarray(0, -1))).toThrow(/not a text file/);
  expect(() => decodeText(Buffer.concat([Buffer.from(text), Buffer.from([0xe9])]))).toThrow(
    /line 2 is damaged/,
  );
});
