import { syntaxTree } from "@codemirror/language";
import { type Extension, Prec, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { embeddedLanguage } from "../../../core/language/embedded.ts";
import type { Range } from "../../../core/language/source.ts";
import { colouredRanges, needsColouring } from "../colouring.ts";
import { toSource } from "../language.ts";
import type { Token } from "./tokens.ts";

/** How far before the text in sight a long string is read, to learn whether a comment or quote is open. */
const LOOK_BEHIND = 10_000;

let tokenizer: typeof import("./tokens.ts") | undefined;
let isRequested = false;

function loadTokenizer(view: EditorView): void {
  if (isRequested) return;
  isRequested = true;
  import("./tokens.ts").then(
    (module) => {
      tokenizer = module;
      view.dispatch({});
    },
    // The strings keep their one colour, which is no reason to interrupt anyone.
    () => undefined,
  );
}

function tokensInSight(view: EditorView, string: SyntaxNode, sight: Range): Token[] {
  const language = embeddedLanguage(toSource(view.state.doc), string);
  if (!language) return [];
  if (!tokenizer) {
    loadTokenizer(view);
    return [];
  }
  const quote = string.name === "String" ? 1 : 3;
  const start = Math.max(string.from + quote, sight.from - LOOK_BEHIND);
  const end = Math.min(string.getChild("UnclosedString") ? string.to : string.to - quote, sight.to);
  return tokenizer
    .tokensIn(view.state.sliceDoc(start, Math.max(start, end)), language, quote === 1)
    .map(({ from, to, kind }) => ({ from: Math.max(start + from, sight.from), to: start + to, kind }))
    .filter(({ from, to }) => from < to);
}

function marksIn(view: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const sight of colouredRanges(view)) {
    syntaxTree(view.state).iterate({
      ...sight,
      enter({ name, node }) {
        if (name !== "String" && name !== "TripleString") return;
        for (const { from, to, kind } of tokensInSight(view, node, sight)) {
          marks.add(from, to, Decoration.mark({ class: `cm-embedded-${kind}` }));
        }
      },
    });
  }
  return marks.finish();
}

const plugin = ViewPlugin.define(
  (view) => ({
    marks: marksIn(view),
    madeWith: tokenizer,
    update(update: ViewUpdate): void {
      if (!needsColouring(update) && this.madeWith === tokenizer) return;
      this.marks = marksIn(view);
      this.madeWith = tokenizer;
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** Colours the Painless, SQL and ES|QL in sight. The highest precedence draws inside the string's own colour. */
export const embeddedHighlighting: Extension = [
  Prec.highest(plugin),
  EditorView.theme({
    ".cm-embedded-plain": { color: "var(--text)" },
    ".cm-embedded-keyword": { color: "var(--syntax-method)", fontWeight: "600" },
    ".cm-embedded-function": { color: "var(--syntax-key)" },
    ".cm-embedded-constant": { color: "var(--syntax-constant)" },
    ".cm-embedded-number": { color: "var(--syntax-number)" },
    ".cm-embedded-comment": { color: "var(--syntax-comment)" },
  }),
];
