import { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { editorView } from "../editor/current.ts";
import { currentPosition } from "../run/place.ts";
import type { Result } from "../run/results.ts";
import { editCount } from "../run/sent-places.ts";
import "./line-link.css";

interface LineLinkProps {
  result: Result;
  /** A place in the request's text. */
  offset?: number;
  tabIndex?: number;
}

/** Leads to a result's request wherever edits have moved it. There is no link once it has been deleted. */
export function LineLink({ result, offset, tabIndex }: LineLinkProps): VNode | null {
  // Reading the count is what renders this again after an edit.
  editCount.value;
  const view = editorView.value;
  const position = view && currentPosition(view.state, result, offset);
  if (!view || position === undefined) return null;

  const go = (): void => {
    view.dispatch({
      selection: { anchor: position },
      effects: EditorView.scrollIntoView(position, { yMargin: 80 }),
    });
    view.focus();
  };

  return (
    <button type="button" class="line-link" tabIndex={tabIndex} onClick={go}>
      Line {view.state.doc.lineAt(position).number}
    </button>
  );
}
