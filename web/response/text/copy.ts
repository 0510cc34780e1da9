import type { EditorState, Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Spans } from "../../../core/json/spans.ts";
import { withoutTripleQuotes } from "../../../core/json/writer.ts";
import type { Range } from "../../../core/language/source.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { BodySource } from "../../api/body-text.ts";
import type { Notify } from "../../ui/notices.ts";
import { copyText } from "../../ui/platform.ts";
import type { ViewProps } from "../viewing.ts";
import { layOut, type Presentation, presentBody } from "./layout.ts";

const MAX_COPIED_CHARACTERS = 250_000_000;

async function readWholeText(source: BodySource, presentation: Presentation): Promise<string> {
  let text = "";
  for await (const piece of layOut(source, presentation).pieces) {
    text += piece;
    if (text.length > MAX_COPIED_CHARACTERS) throw new Error("It is too large. Download it instead.");
  }
  if (text === "") throw new Error("Nothing is shown.");
  return presentation.style === "document-a-line" ? `${text}\n` : text;
}

export function copyBody(props: ViewProps, notify: Notify): void {
  const { viewing, source, outcome } = props;
  const presentation = presentBody(props, viewing.format.kind === "ndjson" ? "document-a-line" : "indented");
  const copied = presentation.filter ? "the filtered response" : "the response";
  const message =
    outcome?.response.complete === false ? `Copied ${copied}, which was cut off.` : `Copied ${copied}.`;
  copyText(readWholeText(source, presentation), message, notify).catch((error) =>
    notify({ kind: "error", message: `The response was not copied. ${describeError(error)}` }),
  );
}

/** Makes a selection leave the editor as JSON, whether it is copied or dragged. */
export function selectionAsJson(literals: Spans): Extension {
  return EditorView.clipboardOutputFilter.of((text, state) => {
    if (literals.count === 0) return text;
    const read = (from: number, to: number): string => state.sliceDoc(from, to);
    return listCopiedRanges(state)
      .map((span) => withoutTripleQuotes(read, span, literals))
      .join("\n");
  });
}

/** With nothing selected, the line of each cursor is copied. */
function listCopiedRanges({ selection, doc }: EditorState): Range[] {
  const selected = selection.ranges.filter(({ empty }) => !empty);
  if (selected.length > 0) return selected;
  return [...new Set(selection.ranges.map(({ head }) => doc.lineAt(head).number))].map((line) =>
    doc.line(line),
  );
}

/** Hands the copy of a selection of everything to `copyAll`. */
export function onCopyAll(copyAll: () => void): Extension {
  return EditorView.domEventHandlers({
    copy(_event, { state }) {
      const { from, to } = state.selection.main;
      if (to - from < state.doc.length) return false;
      copyAll();
      return true;
    },
  });
}
