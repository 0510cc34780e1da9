import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { indentOnInput } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { escapeThenTab } from "../commands/pane-focus.ts";
import { shortcuts } from "../commands/shortcuts.ts";
import { bracketClosing } from "./brackets.ts";
import { codeView } from "./code-view.ts";
import { currentRequestMark } from "./current-request.ts";
import { consoleLanguage } from "./language.ts";
import { problemMarks } from "./problems.ts";
import { sendButton } from "./send-button.tsx";

/** Everything the request editor does. A feature is a file of its own and a line here. */
export const requestEditorExtensions: Extension = [
  EditorView.contentAttributes.of({ "aria-label": "Requests" }),
  placeholder("Type a request, such as GET _cat/indices?v"),
  consoleLanguage(),
  codeView,
  EditorView.lineWrapping,
  history(),
  indentOnInput(),
  bracketClosing,
  currentRequestMark,
  sendButton,
  problemMarks,
  shortcuts(),
  escapeThenTab,
  keymap.of([...defaultKeymap, ...historyKeymap, indentWithTab]),
];
