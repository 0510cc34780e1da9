import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { indentOnInput, syntaxTree } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { embeddedLanguage } from "../../core/language/embedded.ts";
import { codeView } from "./code-view.ts";
import { currentRequest } from "./current-request.tsx";
import { consoleLanguage, toSource } from "./language.ts";
import { withWholeFolds } from "./line-commands.ts";
import { onDemandExtensions } from "./on-demand.ts";

const TRIPLE_QUOTE = '"""';

/** CodeMirror jumps over all of a closing `"""` at the first quote, so typing the three would leave five. */
function stepOverTripleQuote(view: EditorView, from: number, to: number, typed: string): boolean {
  const { state } = view;
  if (typed !== '"' || from !== to || state.selection.ranges.length > 1) return false;
  const node = syntaxTree(state).resolveInner(from, 1);
  const closing = node.to - TRIPLE_QUOTE.length;
  if (node.name !== "TripleString" || from < closing || closing < node.from + TRIPLE_QUOTE.length)
    return false;
  if (state.sliceDoc(closing, node.to) !== TRIPLE_QUOTE) return false;
  view.dispatch({ selection: { anchor: from + 1 } });
  return true;
}

/** Closes brackets and quotes as they are opened, and types over the closing ones. */
const bracketClosing: Extension = [
  EditorView.inputHandler.of(stepOverTripleQuote),
  closeBrackets(),
  keymap.of(closeBracketsKeymap),
];

function findCommentMark(state: EditorState, position: number): string | undefined {
  const { from } = state.doc.lineAt(position);
  const node = syntaxTree(state).resolveInner(from, 0);
  const language = node.name === "TripleString" && embeddedLanguage(toSource(state.doc), node);
  if (language) return language === "sql" ? "--" : "//";
  return /^\s*\/\//.test(state.sliceDoc(from, from + 200)) ? "//" : undefined;
}

/** Toggling a comment removes `//` as well as `#`, and inside a script or query uses that language's mark. */
const commentMarks: Extension = Prec.high(
  EditorState.languageData.of((state, position) => {
    const line = findCommentMark(state, position);
    return line ? [{ commentTokens: { line } }] : [];
  }),
);

const HOUR_MS = 3_600_000;

function letTabLeave({ key }: KeyboardEvent, view: EditorView): void {
  if (key === "Escape") view.setTabFocusMode(HOUR_MS);
}

function letTabIndent(_event: Event, view: EditorView): void {
  view.setTabFocusMode(false);
}

/**
 * Escape, then Tab, leaves the editor. CodeMirror's own version allows two seconds between the keys,
 * and misses an Escape that also collapsed a selection or closed a list.
 */
const escapeThenTab: Extension = EditorView.domEventObservers({
  keydown: letTabLeave,
  keyup: letTabLeave,
  blur: letTabIndent,
  mousedown: letTabIndent,
});

/** These keys belong to the page's commands, and must do nothing else when shortcuts are switched off. */
const COMMAND_KEYS = ["Mod-Enter", "Mod-i", "Mod-/"];
const typingKeymap = defaultKeymap.filter(({ key = "" }) => !COMMAND_KEYS.includes(key));

/** The whole request editor. A page adds its `editorEnvironment` and the keys of its commands. */
export const requestEditor: Extension = [
  EditorView.contentAttributes.of({ "aria-label": "Requests" }),
  placeholder("Type a request, such as GET _cat/indices?v"),
  consoleLanguage(),
  commentMarks,
  codeView,
  EditorView.lineWrapping,
  history(),
  indentOnInput(),
  bracketClosing,
  currentRequest,
  onDemandExtensions,
  escapeThenTab,
  keymap.of([...typingKeymap, ...historyKeymap, indentWithTab].map(withWholeFolds)),
];
