import {
  DocInput,
  defineLanguageFacet,
  delimitedIndent,
  ensureSyntaxTree,
  foldInside,
  foldNodeProp,
  indentNodeProp,
  Language,
  LanguageSupport,
  languageDataProp,
  syntaxTree,
} from "@codemirror/language";
import type { EditorState, Text } from "@codemirror/state";
import type { Tree } from "@lezer/common";
import { styleTags, tags } from "@lezer/highlight";
import { RequestParser } from "../../core/language/parser.ts";
import type { Source } from "../../core/language/source.ts";

/** Search results by mark. An edit replaces only a few nodes of a document, so only those are searched again. */
const searched = new WeakMap<Text, Map<string, boolean>>();

/** Whether `mark`, which has no line break, occurs at `from` or later. */
export function containsMark(text: Text, mark: string, from: number): boolean {
  if (from >= text.length) return false;
  if (from > 0) return search(text, mark, from);
  const known = searched.get(text) ?? new Map<string, boolean>();
  const isFound = known.get(mark) ?? search(text, mark, 0);
  searched.set(text, known.set(mark, isFound));
  return isFound;
}

function search(text: Text, mark: string, from: number): boolean {
  if (!text.children) return text.sliceString(from).includes(mark);
  let start = 0;
  for (const child of text.children) {
    if (containsMark(child, mark, from - start)) return true;
    start += child.length + 1;
  }
  return false;
}

const data = defineLanguageFacet({
  commentTokens: { line: "#", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["{", "[", '"', '"""'], before: "}],:" },
  indentOnInput: /^\s*[}\]]$/,
});

const editorParser = new RequestParser({
  mayHold: (input, mark, from) => !(input instanceof DocInput) || containsMark(input.doc, mark, from),
}).withProps(
  languageDataProp.add({ Script: data }),
  styleTags({
    Method: tags.keyword,
    Path: tags.url,
    Query: tags.attributeValue,
    HeaderName: tags.attributeName,
    "PropertyName!": tags.propertyName,
    "String! TripleString! HeaderValue": tags.string,
    Number: tags.number,
    Boolean: tags.bool,
    Null: tags.null,
    Variable: tags.variableName,
    "LineComment BlockComment UnclosedComment": tags.comment,
    '{ } [ ] "," ":"': tags.punctuation,
  }),
  indentNodeProp.add({
    "Script Request": () => 0,
    Object: delimitedIndent({ closing: "}", align: false }),
    Array: delimitedIndent({ closing: "]", align: false }),
    "TripleString BlockComment": () => null,
  }),
  foldNodeProp.add({
    "Object Array": foldInside,
    Request: (node, state) => ({ from: state.doc.lineAt(node.from).to, to: node.to }),
    TripleString: (node) => ({ from: node.from + 3, to: node.to - 3 }),
    BlockComment: (node) => ({ from: node.from + 2, to: node.to - 2 }),
  }),
);

const language = new Language(data, editorParser, [], "console");

export function consoleLanguage(): LanguageSupport {
  return new LanguageSupport(language);
}

/** Parses the whole text, however long that takes. Use it for commands, and never on each keystroke. */
export function parseWholeTree(state: EditorState): Tree {
  return ensureSyntaxTree(state, state.doc.length, Number.POSITIVE_INFINITY) ?? syntaxTree(state);
}

/** Lets the language core read a document without copying it. */
export function toSource(document: Text): Source {
  return { length: document.length, slice: (from, to) => document.sliceString(from, to) };
}
