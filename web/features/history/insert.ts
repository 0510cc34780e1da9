import { isolateHistory } from "@codemirror/commands";
import { editorView } from "../../editor/current.ts";
import { sendChosen } from "../../run/send.ts";
import { notify } from "../../state/notices.ts";
import { openTab } from "../../state/tabs.ts";
import { placement } from "./placement.ts";

/** Puts a request into the active tab as one step of undo, and sends it if asked to. */
export function insertRequest(text: string, { run }: { run: boolean }): void {
  const view = editorView.peek();
  if (!view) return;
  const edit = placement(view.state, text);
  if (edit) {
    view.dispatch(edit, { scrollIntoView: true, annotations: isolateHistory.of("full") });
    view.focus();
    if (run) sendChosen(view);
    return;
  }
  // Not run, because another tab may give its variables other values.
  openTab({ text });
  notify({
    kind: "info",
    message:
      "The request would have merged with unfinished text at the cursor. It is in a new tab, not yet sent.",
  });
}
