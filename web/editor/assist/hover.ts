import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { hoverAt } from "../../../core/assist/hover.ts";
import { toSource } from "../language.ts";
import { referenceAt } from "../variable-reference.ts";
import { definitionsAtHand } from "./knowledge.ts";
import { noteElement, noteLook, textElement } from "./note.ts";

function noteTooltip({ state }: EditorView, position: number, side: number): Tooltip | null {
  const definitions = definitionsAtHand();
  const offset = side < 0 ? position - 1 : position;
  if (!definitions || referenceAt(state, offset)) return null;
  const hover = hoverAt(toSource(state.doc), syntaxTree(state), offset, { definitions });
  const dom = hover && noteElement(hover.note);
  if (!hover || !dom) return null;
  dom.role = "tooltip";
  dom.prepend(textElement("p", "cm-note-title", hover.title));
  return { pos: hover.from, end: hover.to, create: () => ({ dom }) };
}

/** Describes the endpoint, parameter, key or value under the pointer. */
export const apiHover: Extension = [
  hoverTooltip(noteTooltip, { hideOnChange: true }),
  noteLook,
  EditorView.theme({
    ".cm-tooltip-hover .cm-note": { maxWidth: "min(60ch, 90vw)", maxHeight: "40vh", overflow: "auto" },
    ".cm-tooltip-section:not(:first-child)": { borderTopColor: "var(--border)" },
  }),
];
