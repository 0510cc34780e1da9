import { bracketMatching } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, highlightSpecialChars, lineNumbers } from "@codemirror/view";
import { folding } from "./folding.ts";
import { searching } from "./search.ts";
import { theme } from "./theme.ts";

/** What the request editor and the response body have in common. */
export const codeView: Extension = [
  lineNumbers(),
  folding,
  EditorState.allowMultipleSelections.of(true),
  drawSelection(),
  highlightSpecialChars(),
  bracketMatching(),
  searching,
  theme,
];
