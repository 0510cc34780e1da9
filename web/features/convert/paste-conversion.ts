import { isolateHistory } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { fromCurl } from "../../../core/convert/from-curl.ts";
import { readWireContext } from "../../editor/knowledge.ts";
import { parseWholeTree } from "../../editor/language.ts";
import type { Paste, PasteDependencies } from "./curl-paste.ts";

/** Inside a comment, a string or any other part of a request, a curl command is meant as text. */
function isBetweenRequests(state: EditorState, position: number): boolean {
  const block = parseWholeTree(state).topNode.childBefore(position);
  if (!block || block.to < position) return true;
  if (block.to > position) return false;
  let last = block;
  while (last.lastChild && last.lastChild.to === position) last = last.lastChild;
  return last.name !== "LineComment" && !last.name.startsWith("Unclosed");
}

/** Replaces a paste by the requests that it stands for, unless it has been edited meanwhile. */
export function convertPaste(
  view: EditorView,
  { text, from, to, before, at }: Paste,
  { hosts, notify }: PasteDependencies,
): void {
  const { state } = view;
  if (state.sliceDoc(from, to) !== text || !isBetweenRequests(before, at)) return;
  const conversion = fromCurl(text, {
    ...readWireContext(state),
    host: hosts.current.peek()?.url,
    hosts: hosts.config.peek()?.allHosts,
    requestHeaders: hosts.config.peek()?.requestHeaders,
  });
  if (conversion.kind === "other") return;
  if (conversion.kind === "refused") {
    notify({
      kind: "error",
      message: `${conversion.reason} The text is pasted as it is, with any credentials in it.`,
    });
    return;
  }

  const above = state.sliceDoc(state.doc.lineAt(from).from, from).trim() === "" ? "" : "\n\n";
  const below =
    state.sliceDoc(to, state.doc.lineAt(to).to).trim() === ""
      ? (/\n{0,2}$/.exec(text.slice(-2))?.[0] ?? "")
      : "\n\n";
  const isCursorAtEnd =
    state.selection.ranges.length === 1 && state.selection.main.empty && state.selection.main.head === to;
  view.dispatch({
    changes: { from, to, insert: above + conversion.text + below },
    // The cursor goes into the last request, so that it can be sent at once and the one below is not sent by mistake.
    selection:
      isCursorAtEnd && state.doc.lineAt(to).to > to
        ? { anchor: from + above.length + conversion.text.length }
        : undefined,
    annotations: isolateHistory.of("full"),
    scrollIntoView: isCursorAtEnd,
  });
  const result = conversion.count === 1 ? "a request" : `${conversion.count} requests`;
  const sentences = [`Converted curl to ${result}.`, ...conversion.notes, "Undo gives the pasted text back."];
  notify({ kind: "info", message: sentences.join(" ") });
}
