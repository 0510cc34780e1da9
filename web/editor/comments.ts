import { syntaxTree } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { embeddedLanguage } from "../../core/language/embedded.ts";
import { toSource } from "./language.ts";

function commentMarkAt(state: EditorState, position: number): string | undefined {
  const { from } = state.doc.lineAt(position);
  const node = syntaxTree(state).resolveInner(from, 0);
  const language = node.name === "TripleString" && embeddedLanguage(toSource(state.doc), node);
  if (language) return language === "sql" ? "--" : "//";
  return /^\s*\/\//.test(state.sliceDoc(from, from + 200)) ? "//" : undefined;
}

/** Toggling a comment removes `//` as well as `#`, and inside a script or query uses that language's mark. */
export const commentMarks: Extension = Prec.high(
  EditorState.languageData.of((state, position) => {
    const line = commentMarkAt(state, position);
    return line ? [{ commentTokens: { line } }] : [];
  }),
);
