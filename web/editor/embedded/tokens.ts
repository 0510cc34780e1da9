import type { EmbeddedLanguage } from "../../../core/language/embedded.ts";
import type { Range } from "../../../core/language/source.ts";
import { type Dialect, dialects } from "./dialects.ts";

export type TokenKind = "keyword" | "constant" | "function" | "string" | "number" | "comment" | "plain";

export interface Token extends Range {
  kind: TokenKind;
}

const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/** The text a JSON string stands for, and where each of its characters, and its end, is written. */
function unescaped(written: string): { code: string; offsets: number[] } {
  const offsets: number[] = [];
  const code = written.replace(/\\u([\da-f]{4})|\\(.)|[\s\S]/gi, (plain, hex, letter, offset: number) => {
    offsets.push(offset);
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
    return letter ? (ESCAPED[letter] ?? letter) : plain;
  });
  return { code, offsets: [...offsets, written.length] };
}

function patternFor({ comment, string }: Dialect): RegExp {
  const forms = [
    `(?<comment>${comment.source})`,
    `(?<string>${string.source})`,
    /(?<variable>\$\{[^}\s]+\})/.source,
    /(?<quotedName>"[^"]*"|`[^`]*`)/.source,
    /(?<number>0x[\da-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?[lfd]?)/.source,
    /(?<word>[\p{L}_@][\p{L}\d_]*)(?=(?<call>\()?)/u.source,
    "\\S",
  ];
  return new RegExp(forms.join("|"), "giu");
}

function kindOf({ groups = {}, index, input }: RegExpExecArray, dialect: Dialect): TokenKind {
  if (groups.comment) return "comment";
  if (groups.string) return "string";
  if (groups.number) return "number";
  if (groups.variable) return "constant";
  if (!groups.word) return "plain";
  const word = dialect.ignoresCase ? groups.word.toUpperCase() : groups.word;
  const isMember = input[index - 1] === ".";
  if (!isMember && dialect.keywords.has(word)) return "keyword";
  if (!isMember && dialect.constants.has(word)) return "constant";
  return groups.call ? "function" : "plain";
}

/** The tokens of what stands between a string's quotes. `hasEscapes` is false for triple quotes. */
export function tokensIn(written: string, language: EmbeddedLanguage, hasEscapes: boolean): Token[] {
  const { code, offsets } = hasEscapes ? unescaped(written) : { code: written, offsets: [] };
  const dialect = dialects[language];
  return Array.from(code.matchAll(patternFor(dialect)), (match) => {
    const end = match.index + match[0].length;
    return {
      from: offsets[match.index] ?? match.index,
      to: offsets[end] ?? end,
      kind: kindOf(match, dialect),
    };
  });
}
