import type { EditorView } from "@codemirror/view";
import { notify } from "../../state/notices.ts";
import { copyText } from "../../ui/clipboard.ts";
import { reportMissingCode } from "../../ui/on-demand.tsx";
import { NotCopied } from "./not-copied.ts";
import type { Language } from "./request-code.ts";

/** The command that copies the request at the cursor, or the selected ones, as code. */
export function copyAs(language: Language): (view: EditorView) => Promise<void> {
  return async ({ state }) => {
    const code = import("./request-code.ts").then(({ requestCode }) => requestCode(state, language));
    try {
      await copyText(code, `Copied as ${language}, without credentials.`);
    } catch (error) {
      if (error instanceof NotCopied) notify({ kind: "error", message: error.message });
      else reportMissingCode();
    }
  };
}
