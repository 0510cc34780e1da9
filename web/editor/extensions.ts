import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { indentOnInput } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { shortcuts } from "../app/commands/shortcuts.ts";
import { curlPaste } from "../features/convert/curl-paste.ts";
import { bracketClosing } from "./brackets.ts";
import { codeView } from "./code-view.ts";
import { commentMarks } from "./comments.ts";
import { completionOnDemand } from "./completion-loader.ts";
import { currentRequestMark } from "./current-request.ts";
import { embeddedHighlighting } from "./embedded/highlighting.ts";
import { escapeThenTab } from "./escape-then-tab.ts";
import { guidanceOnDemand } from "./guidance-loader.ts";
import { consoleLanguage } from "./language.ts";
import { withWholeFolds } from "./line-commands.ts";
import { sendButton } from "./send-button.tsx";

/** CodeMirror's own use of these keys would show whenever the command table leaves them alone. */
const COMMAND_KEYS = ["Mod-Enter", "Mod-i", "Mod-/"];
const typingKeymap = defaultKeymap.filter(({ key = "" }) => !COMMAND_KEYS.includes(key));

/** Everything the request editor does. A feature is a file of its own and a line here. */
export const requestEditorExtensions: Extension = [
  EditorView.contentAttributes.of({ "aria-label": "Requests" }),
  placeholder("Type a request, such as GET _cat/indices?v"),
  consoleLanguage(),
  embeddedHighlighting,
  commentMarks,
  codeView,
  EditorView.lineWrapping,
  history(),
  indentOnInput(),
  bracketClosing,
  curlPaste,
  currentRequestMark,
  sendButton,
  completionOnDemand,
  guidanceOnDemand,
  shortcuts(),
  escapeThenTab,
  keymap.of([...typingKeymap, ...historyKeymap, indentWithTab].map(withWholeFolds)),
];
