/** The characters of Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. */
const windows1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Recognizes UTF-16 by its byte-order mark, or else by the zero byte that each ASCII character has. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const countZeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (countZeros(1) > sample.length / 8) return "utf-16le";
  return countZeros(0) > sample.length / 8 ? "utf-16be" : undefined;
}

function decodeLegacy(bytes: Uint8Array): string {
  // A byte-order mark, or one well-formed three-byte character such as a dash, shows that the file was meant as UTF-8.
  const lenient = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true }).decode(bytes);
  if (/^\ufeff|[\u2010-\u20ac]/.test(lenient)) {
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split(/\r\n?|\n/).length;
    throw new Error(
      `The file is UTF-8, but line ${line} is damaged or in another encoding. Save it again as UTF-8.`,
    );
  }
  // Some versions of Node decode this encoding as Latin-1.
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (character) => windows1252.charAt(character.charCodeAt(0) - 0x80));
}

/** A file's text without its byte-order mark: UTF-16, else UTF-8 if it is valid, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  const text = utf16 ? decodeStrictly(bytes, utf16) : (decodeStrictly(bytes, "utf-8") ?? decodeLegacy(bytes));
  if (text === undefined || text.includes("\0")) {
    throw new Error("This is not a text file in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.");
  }
  return text;
}
