import { UNCLOSED_QUOTE, Unconvertible } from "../unconvertible.ts";
import { bareText, type Dialect, Reader, wordEnd } from "./reader.ts";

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
    if (expandable !== undefined) return expand(new Reader(expandable, reader));
    if (reader.sees(/@['"]\n/y)) throw new Unconvertible(UNCLOSED_QUOTE);
    let word = "";
    while (!reader.sees(wordEnd) && !reader.sees(/`[^\S\n]*\n/y)) word += piece(reader);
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

function piece(reader: Reader): string {
  let text = "";
  if (reader.take(/'/y)) {
    while (!reader.take(/'(?!')/y)) text += reader.take(/[^']+|'(')/y) ?? reader.takeInQuotes();
    return text;
  }
  if (reader.take(/"/y)) {
    while (!reader.take(/"(?!")/y))
      text += reader.take(/[^"`$]+|"(")/y) ?? special(reader) ?? reader.takeInQuotes();
    return text;
  }
  if (reader.take(/\(/y)) return reader.skipSubstitution();
  return special(reader) ?? reader.take(bareText) ?? "";
}

function expand(reader: Reader): string {
  let text = "";
  while (!reader.isDone) text += reader.take(/[^`$]+/y) ?? special(reader) ?? reader.takeInQuotes();
  return text;
}

function special(reader: Reader): string | undefined {
  const escaped = reader.take(/`(.)/sy);
  if (escaped) return namedEscapes[escaped] ?? escaped;
  const name = reader.take(/\$(?:env:)?([a-z_]\w*)|\$\{(?:env:)?(\w+)\}|\$\(\$(?:env:)?(\w+)\)/iy);
  if (name) return reader.variable(name);
  return reader.take(/\$\(/y) && reader.skipSubstitution();
}
