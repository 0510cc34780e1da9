const WORD_CHARACTER = "[\\p{L}\\p{N}_]";

export interface Query {
  text: string;
  matchCase: boolean;
  regex: boolean;
  wholeWord: boolean;
}

/**
 * Unicode mode refuses what other regex dialects read as plain characters: `\"`, `\-`, or a brace that is
 * no quantifier. JSON is full of those, so they are written as code points.
 */
function withPlainPunctuation(regex: string): string {
  return regex.replace(
    /\\[pPu]\{[^}]*\}|\{\d+,?\d*\}|\\([^a-zA-Z\d])|\\.|([{}])/gsu,
    (part, escaped, brace) => {
      const character: string | undefined = escaped ?? brace;
      return character ? `\\u{${character.codePointAt(0)?.toString(16)}}` : part;
    },
  );
}

/** Throws a `SyntaxError` for a bad regex. */
export function patternOf({ text, matchCase, regex, wholeWord }: Query): RegExp {
  const source = regex ? withPlainPunctuation(text) : text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const flags = matchCase ? "gmu" : "gimu";
  const pattern = new RegExp(source, flags);
  return wholeWord ? new RegExp(`(?<!${WORD_CHARACTER})(?:${source})(?!${WORD_CHARACTER})`, flags) : pattern;
}
