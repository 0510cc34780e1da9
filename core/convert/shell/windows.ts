import { ConversionError, UNCLOSED_QUOTE } from "../notes.ts";
import { bareText, type Dialect, Reader, wordEnd } from "./reader.ts";

/** The Windows command prompt. */
export const cmd: Dialect = {
  gap: /[^\S\n]+|\^[^\S\n]*\n/y,
  comment: /(?:@?rem\b|::|#)(.*)/iy,
  assignment: /set +"?(\w+)=/iy,
  value: (reader) => (reader.take(/.*/y) ?? "").trimEnd().replace(/^"|"$/g, ""),
  word: readCmdWord,
};

/** Older browsers put a word in plain quotes, and still put a caret before each special character in it. */
const UNESCAPED = "[\\w\\s:=+~'/.,?;()*`&-]*";
const olderBrowserWord = new RegExp(
  String.raw`"${UNESCAPED}(?:(?:\^[^\w\s]|(?<=%)\^(?=\w))${UNESCAPED})+"(?!\S)`,
  "y",
);

/**
 * A word is unquoted twice. The prompt removes carets outside its quotes, and knows no backslash. Then
 * curl splits what is left, and takes `\"` and `""` for a quote.
 */
function readCmdWord(reader: Reader): string {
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
    const next = isEscaped ? reader.takeInQuotes() : readCmdPiece(reader, isQuoted);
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

function readCmdPiece(reader: Reader, isQuoted: boolean): string {
  // `%C3%A9` is an encoded letter, not the variable C3.
  const name = reader.take(/%(?![\da-f]{2}(?:%|[^%\s]*%[\da-f]{2}))([a-z_]\w*)%/iy);
  if (name) return reader.variable(name);
  if (isQuoted) return reader.take(/[^"\\^%]+/y) ?? reader.takeInQuotes();
  // To the prompt it is plain text, but whoever wrote it meant a quote.
  if (reader.sees(/'/y)) throw new ConversionError("a single quote is not closed, or is not meant for cmd");
  return reader.take(bareText) ?? "";
}

const namedEscapes: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** PowerShell 7.3 and later, which hands each argument to curl as it is. */
export const powershell: Dialect = {
  gap: /[^\S\n]+|`[^\S\n]*\n|& (?=curl)/y,
  comment: /#(.*)/y,
  assignment: /\$(?:env:)?(\w+) *= */iy,
  word(reader) {
    const verbatim = reader.take(/@'\n(.*?)\n'@/sy);
    if (verbatim !== undefined) return verbatim;
    const expandable = reader.take(/@"\n(.*?)\n"@/sy);
    if (expandable !== undefined) return expandHereString(new Reader(expandable, reader));
    if (reader.sees(/@['"]\n/y)) throw new ConversionError(UNCLOSED_QUOTE);
    let word = "";
    while (!reader.sees(wordEnd) && !reader.sees(/`[^\S\n]*\n/y)) word += readPowershellPiece(reader);
    return word;
  },
};

/** Earlier versions leave curl to unquote each argument once more, so people write `'{\"a\":1}'`. */
export const windowsPowershell: Dialect = {
  ...powershell,
  value: powershell.word,
  word: (reader) =>
    powershell
      .word(reader)
      .replace(/\\+"?|""/g, (run) =>
        run.endsWith('"') ? `${"\\".repeat(Math.floor((run.length - 1) / 2))}"` : run,
      ),
};

function readPowershellPiece(reader: Reader): string {
  if (reader.take(/'/y)) return reader.takeUntil(/'(?!')/y, () => reader.take(/[^']+|'(')/y));
  if (reader.take(/"/y))
    return reader.takeUntil(/"(?!")/y, () => reader.take(/[^"`$]+|"(")/y) ?? readEscapeOrVariable(reader));
  if (reader.take(/\(/y)) return reader.skipSubstitution();
  return readEscapeOrVariable(reader) ?? reader.take(bareText) ?? "";
}

function expandHereString(reader: Reader): string {
  return reader.takeUntil(/$/y, () => reader.take(/[^`$]+/y) ?? readEscapeOrVariable(reader));
}

function readEscapeOrVariable(reader: Reader): string | undefined {
  const escaped = reader.take(/`(.)/sy);
  if (escaped) return namedEscapes[escaped] ?? escaped;
  const name = reader.take(/\$(?:env:)?([a-z_]\w*)|\$\{(?:env:)?(\w+)\}|\$\(\$(?:env:)?(\w+)\)/iy);
  if (name) return reader.variable(name);
  return reader.take(/\$\(/y) && reader.skipSubstitution();
}
