import { Unconvertible } from "../unconvertible.ts";
import { bareText, type Dialect, type Reader, wordEnd } from "./reader.ts";

/** The Windows command prompt. */
export const cmd: Dialect = {
  gap: /[^\S\n]+|\^[^\S\n]*\n/y,
  comment: /(?:@?rem\b|::|#)(.*)/iy,
  assignment: /set +"?(\w+)=/iy,
  value: (reader) => (reader.take(/.*/y) ?? "").trimEnd().replace(/^"|"$/g, ""),
  word,
};

/** Older browsers put a word in plain quotes, and still put a caret before each special character in it. */
const UNESCAPED = "[\\w\\s:=+~'/.,?;()*`&-]*";
const olderBrowserWord = new RegExp(
  String.raw`"${UNESCAPED}(?:(?:\^[^\w\s]|(?<=%)\^(?=\w))${UNESCAPED})+"(?!\S)`,
  "y",
);

/**
 * Two readers are at work. The prompt removes carets outside its quotes, and knows no backslash. Then
 * curl splits what is left, and takes `\"` and `""` for a quote.
 */
function word(reader: Reader): string {
  // Browsers open a word with `^"`, and double every backslash in it, not only those before a quote.
  const isFromBrowser = reader.sees(/\^"/y) || reader.sees(olderBrowserWord);
  let text = "";
  let isPromptQuoted = false;
  let isQuoted = false;
  let backslashes = 0;
  const pending = (): string => "\\".repeat(isFromBrowser ? Math.ceil(backslashes / 2) : backslashes);

  while (isQuoted || !reader.sees(wordEnd)) {
    if (reader.take(/\^[^\S\n]*\n/y)) continue;
    const isEscaped = (isFromBrowser || !isPromptQuoted) && reader.take(/\^/y) !== undefined;
    const next = isEscaped ? reader.takeInQuotes() : plainPiece(reader, isQuoted);
    if (next === "\\") {
      backslashes++;
      continue;
    }
    if (next === '"') {
      if (!isEscaped) isPromptQuoted = !isPromptQuoted;
      text += "\\".repeat(Math.floor(backslashes / 2));
      if (backslashes % 2 === 1) text += '"';
      else if (isQuoted && reader.take(/"/y)) {
        text += '"';
        isPromptQuoted = !isPromptQuoted;
      } else isQuoted = !isQuoted;
    } else text += pending() + next;
    backslashes = 0;
  }
  return text + pending();
}

function plainPiece(reader: Reader, isQuoted: boolean): string {
  // `%C3%A9` is an encoded letter, not the variable C3.
  const name = reader.take(/%(?![\da-f]{2}(?:%|[^%\s]*%[\da-f]{2}))([a-z_]\w*)%/iy);
  if (name) return reader.variable(name);
  if (isQuoted) return reader.take(/[^"\\^%]+/y) ?? reader.takeInQuotes();
  // To the prompt it is plain text, but whoever wrote it meant a quote.
  if (reader.sees(/'/y)) throw new Unconvertible("a single quote is not closed, or is not meant for cmd");
  return reader.take(bareText) ?? "";
}
