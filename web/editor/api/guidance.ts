// Loaded by ../guidance-loader.ts. Importing it from anywhere else puts it in the first script.
import type { Extension } from "@codemirror/state";
import { apiHover } from "./hover.ts";
import { apiLint } from "./lint.ts";

export { openDocumentation } from "./documentation.ts";
export { definitionsAtHand } from "./knowledge.ts";

/** What the definitions add to text that is already there. */
export const guidance: Extension = [apiLint, apiHover];
