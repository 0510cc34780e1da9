import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { readsResponse } from "../../core/language/variables.ts";
import { describeOuterBreak } from "../features/variables/remarks.ts";
import { activeTabRows, activeVariables } from "../state/variables.ts";
import { referenceAt } from "./variable-reference.ts";

const SHOWN_LENGTH = 1000;

/** Nothing for an unknown name, whose warning shows instead. */
function describe(name: string): { caption: string; value?: string } | undefined {
  const variables = activeVariables.peek();
  const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (value === undefined) {
    return readsResponse(name) ? { caption: "Read from the previous response when sent." } : undefined;
  }
  const owner = activeTabRows.peek().some((row) => row.name === name) ? "This tab's" : "Your";
  const caption = `${owner} variable${value ? "" : ", which is empty"}`;
  const outerBreak = describeOuterBreak(value);
  return {
    caption: outerBreak ? `${caption}. ${outerBreak}` : caption,
    value: value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}…` : value,
  };
}

function valueTooltip({ state }: EditorView, position: number, side: number): Tooltip | null {
  const reference = referenceAt(state, side < 0 ? position - 1 : position);
  const description = reference && describe(reference.name);
  if (!description) return null;
  const dom = document.createElement("div");
  dom.className = "cm-variable-value";
  dom.role = "tooltip";
  dom.append(description.caption);
  if (description.value) dom.appendChild(document.createElement("pre")).append(description.value);
  return { pos: reference.from, end: reference.to, create: () => ({ dom }) };
}

/** Shows the value of the variable under the pointer. */
export const variableHover: Extension = [
  hoverTooltip(valueTooltip, { hideOnChange: true }),
  EditorView.theme({
    ".cm-variable-value": {
      maxWidth: "min(60ch, 90vw)",
      maxHeight: "40vh",
      padding: "var(--space-2) var(--space-3)",
      overflow: "auto",
      color: "var(--text-muted)",
      "& pre": { margin: "2px 0 0", color: "var(--text)", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
    },
  }),
];
