// Colours for the Painless, SQL and ES|QL inside strings. It is loaded by on-demand.ts.

import { type Extension, Prec, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { EmbeddedLanguage } from "../../core/language/embedded.ts";
import type { Range } from "../../core/language/source.ts";
import { defineDecorations, type EmbeddedString, listEmbeddedStrings } from "./theme.ts";

interface Dialect {
  comment: RegExp;
  string: RegExp;
  keywords: Set<string>;
  constants: Set<string>;
  /** With `ignoresCase`, the words are listed in capitals. */
  ignoresCase: boolean;
}

function words(...lists: string[]): Set<string> {
  return new Set(lists.flatMap((list) => list.split(/\s+/)));
}

const SLASH_COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/;

const dialects: Record<EmbeddedLanguage, Dialect> = {
  painless: {
    comment: SLASH_COMMENT,
    // The last form is a regular expression, which cannot stand where a division can.
    string:
      /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|(?=\/)(?<=(?:^|[=~(,!&|?:;{]|return)\s*)\/(?:\\.|[^/\\\n])+\//,
    keywords: words(
      "if else while do for in continue break return new try catch throw this instanceof",
      "def void boolean byte short char int long float double",
    ),
    constants: words("true false null ctx doc params state states _score _value"),
    ignoresCase: false,
  },
  sql: {
    comment: /--.*|\/\*[\s\S]*?(?:\*\/|$)/,
    string: /'[^']*'?/,
    keywords: words(
      "ALL AND ANY AS ASC BETWEEN BY CASE CAST CATALOG CATALOGS COLUMNS CROSS DESC DESCRIBE DISTINCT ELSE END",
      "ESCAPE EXISTS EXPLAIN FIRST FOR FROM FROZEN FULL FUNCTIONS GROUP HAVING IN INCLUDE INNER INTERVAL IS JOIN",
      "LAST LEFT LIKE LIMIT NOT NULLS OFFSET ON OR ORDER OUTER OVER PARTITION PIVOT RIGHT RLIKE SELECT SHOW",
      "TABLES THEN TOP UNION USING WHEN WHERE WITH",
    ),
    constants: words("TRUE FALSE NULL"),
    ignoresCase: true,
  },
  esql: {
    comment: SLASH_COMMENT,
    string: /"""[\s\S]*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?/,
    keywords: words(
      "AND AS ASC BY CHANGE_POINT COMPLETION DESC DISSECT DROP ENRICH EVAL EXPLAIN FIRST FORK FROM FULL FUSE GROK",
      "GROUP IN INFO INLINE INLINESTATS INSIST IS JOIN KEEP KEY LAST LEFT LIKE LIMIT LOOKUP METADATA METRICS",
      "MV_EXPAND NOT NULLS ON OR RENAME RERANK RIGHT RLIKE ROW SAMPLE SCORE SET SHOW SORT STATS TS WHERE WITH",
    ),
    constants: words("TRUE FALSE NULL"),
    ignoresCase: true,
  },
};

type TokenKind = "keyword" | "constant" | "function" | "string" | "number" | "comment" | "plain";

interface Token extends Range {
  kind: TokenKind;
}

const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/** The text a JSON string stands for, and where each of its characters, and its end, is written. */
function unescapeString(written: string): { code: string; offsets: number[] } {
  const offsets: number[] = [];
  const code = written.replace(/\\u([\da-f]{4})|\\(.)|[\s\S]/gi, (plain, hex, letter, offset: number) => {
    offsets.push(offset);
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
    return letter ? (ESCAPED[letter] ?? letter) : plain;
  });
  return { code, offsets: [...offsets, written.length] };
}

function createPattern({ comment, string }: Dialect): RegExp {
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

function classifyToken({ groups = {}, index, input }: RegExpExecArray, dialect: Dialect): TokenKind {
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
function tokenize(written: string, language: EmbeddedLanguage, hasEscapes: boolean): Token[] {
  const { code, offsets } = hasEscapes ? unescapeString(written) : { code: written, offsets: [] };
  const dialect = dialects[language];
  return Array.from(code.matchAll(createPattern(dialect)), (match) => {
    const end = match.index + match[0].length;
    return {
      from: offsets[match.index] ?? match.index,
      to: offsets[end] ?? end,
      kind: classifyToken(match, dialect),
    };
  });
}

/** A long string is read from this far before the visible text, to learn whether a comment or quote is open. */
const LOOK_BEHIND = 10_000;

function findVisibleTokens({ state }: EditorView, { node, language, visible }: EmbeddedString): Token[] {
  const quote = node.name === "String" ? 1 : 3;
  const start = Math.max(node.from + quote, visible.from - LOOK_BEHIND);
  const end = Math.min(node.getChild("UnclosedString") ? node.to : node.to - quote, visible.to);
  return tokenize(state.sliceDoc(start, Math.max(start, end)), language, quote === 1)
    .map(({ from, to, kind }) => ({ from: Math.max(start + from, visible.from), to: start + to, kind }))
    .filter(({ from, to }) => from < to);
}

function markTokens(view: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const string of listEmbeddedStrings(view)) {
    for (const { from, to, kind } of findVisibleTokens(view, string)) {
      marks.add(from, to, Decoration.mark({ class: `cm-embedded-${kind}` }));
    }
  }
  return marks.finish();
}

export const extension: Extension = [
  // The highest precedence puts these marks inside the string's own mark, so their colours win.
  Prec.highest(defineDecorations(markTokens)),
  EditorView.theme({
    ".cm-embedded-plain": { color: "var(--text)" },
    ".cm-embedded-keyword": { color: "var(--syntax-method)", fontWeight: "600" },
    ".cm-embedded-function": { color: "var(--syntax-key)" },
    ".cm-embedded-constant": { color: "var(--syntax-constant)" },
    ".cm-embedded-number": { color: "var(--syntax-number)" },
    ".cm-embedded-comment": { color: "var(--syntax-comment)" },
  }),
];
