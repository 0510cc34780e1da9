import type { EmbeddedLanguage } from "../../../core/language/embedded.ts";

export interface Dialect {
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

export const dialects: Record<EmbeddedLanguage, Dialect> = {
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
