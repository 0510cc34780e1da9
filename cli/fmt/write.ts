import { randomUUID } from "node:crypto";
import { access, constants, open, readFile, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeText } from "../../core/language/decode.ts";

/**
 * Gives a file new content in one step, so that a crash or a full disk leaves the old. A symbolic link stays
 * one, and the mode and owner are kept. The signal calls it off, and leaves no temporary file.
 */
export async function replaceFile(
  path: string,
  before: Buffer,
  after: Buffer,
  signal: AbortSignal,
): Promise<void> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error("It is not a regular file. Give - to format standard input.");
  const target = await realpath(path);
  // Renaming would get round a file's own protection.
  await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.searchpad-${randomUUID()}`);
  const file = await open(temporary, "wx", 0o600);
  try {
    try {
      await file.writeFile(after, { signal });
      // Only root may give a file away, but a member of the group may keep that.
      await file
        .chown(stats.uid, stats.gid)
        .catch(() => file.chown(-1, stats.gid))
        .catch(() => undefined);
      await file.chmod(stats.mode);
      await file.sync();
    } finally {
      await file.close();
    }
    const current = await readFile(target);
    // It already has the new content if it was named twice.
    if (!current.equals(before) && !current.equals(after))
      throw new Error("It changed while it was being formatted.");
    signal.throwIfAborted();
    await rename(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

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
function createCodePageEncoder(bytes: Buffer, text: string): Encoder {
  const table = new Map<string, string>();
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    table.set(character, bytes.toString("latin1", index, index + 1));
  }
  const toByte = (character: string): string => table.get(character) ?? character;
  return (changed) => Buffer.from(changed.replace(/\P{ASCII}/gu, toByte), "latin1");
}

/** `changed` in the encoding, and with the byte-order mark, of the file that `text` was read from. */
export function encodeLike({ bytes, text }: { bytes: Buffer; text: string }, changed: string): Buffer {
  const encode = UNICODE.find((encoder) => encoder(text).equals(bytes)) ?? createCodePageEncoder(bytes, text);
  const encoded = encode(changed);
  if (decodeText(encoded) === changed) return encoded;
  throw new Error("Once formatted, it would be read in another encoding. Save it again as UTF-8.");
}
