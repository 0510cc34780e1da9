// Loaded by ../guidance-loader.ts. Importing it from anywhere else puts it in the first script.

import type { Extension } from "@codemirror/state";
import { diagnosticList } from "../diagnostic-list.tsx";
import { diagnosticNavigation } from "../diagnostic-navigation.ts";
import { problemMarks } from "../diagnostics.ts";
import { variableHover } from "../variable-hover.ts";
import { apiHover } from "./hover.ts";
import { apiLint } from "./lint.ts";

export { autoIndent } from "../auto-indent.ts";
export { openDocumentation } from "./documentation.ts";
export { definitionsAtHand } from "./knowledge.ts";

/** What the definitions add to text that is already there. */
export const guidance: Extension = [
  problemMarks,
  diagnosticNavigation,
  diagnosticList,
  variableHover,
  apiLint,
  apiHover,
];
