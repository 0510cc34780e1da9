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
import { holds } from "./far-marks.ts";

const data = defineLanguageFacet({
  commentTokens: { line: "#", block: { open: "/*", close: "*/" } },
  closeBrackets: { brackets: ["{", "[", '"', '"""'], before: "}],:" },
  indentOnInput: /^\s*[}\]]$/,
});

const editorParser = new RequestParser({
  mayHold: (input, mark, from) => !(input instanceof DocInput) || holds(input.doc, mark, from),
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

/** The tree of the whole text, however long it takes. For commands, never for work done on each keystroke. */
export function wholeTree(state: EditorState): Tree {
  return ensureSyntaxTree(state, state.doc.length, Number.POSITIVE_INFINITY) ?? syntaxTree(state);
}

/** Lets the language core read a document without copying it. */
export function toSource(document: Text): Source {
  return { length: document.length, slice: (from, to) => document.sliceString(from, to) };
}
