import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Range } from "../../core/language/source.ts";
import { chosenRequests } from "./chosen-requests.ts";

const markedLine = Decoration.line({ class: "cm-current-request" });

class CurrentRequests {
  ranges: Range[] = [];
  decorations: DecorationSet = Decoration.none;

  constructor(view: EditorView) {
    this.mark(view);
  }

  update(update: ViewUpdate): void {
    const parsed = syntaxTree(update.state) !== syntaxTree(update.startState);
    if (parsed || update.docChanged || update.selectionSet || update.viewportChanged) this.mark(update.view);
  }

  private mark(view: EditorView): void {
    const ranges = chosenRequests(view.state, syntaxTree(view.state), view.viewport);
    const lines = view.viewportLineBlocks.filter((line) =>
      ranges.some(({ from, to }) => from <= line.to && to >= line.from),
    );
    this.ranges = ranges;
    this.decorations = Decoration.set(lines.map((line) => markedLine.range(line.from)));
  }
}

const plugin = ViewPlugin.fromClass(CurrentRequests, { decorations: (value) => value.decorations });

/** Tints the lines in sight that sending would send. */
export const currentRequestMark: Extension = [
  plugin,
  EditorView.theme({
    ".cm-current-request": { background: "var(--accent-wash)", boxShadow: "inset 2px 0 var(--accent)" },
  }),
];

/** From the first marked request to the last, or undefined when none is marked. */
export function markedRange(view: EditorView): Range | undefined {
  const ranges = view.plugin(plugin)?.ranges ?? [];
  const [first] = ranges;
  const last = ranges.at(-1);
  return first && last && { from: first.from, to: last.to };
}
