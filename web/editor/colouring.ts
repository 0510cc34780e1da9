import { type HighlightStyle, syntaxTree } from "@codemirror/language";
import { type Extension, Prec, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { highlightTree } from "@lezer/highlight";
import { listBlocks } from "../../core/language/requests.ts";
import type { Range } from "../../core/language/source.ts";

/** Chromium's time to take a keystroke grows with the square of the number of coloured pieces in its line. */
const COLOURED_COLUMNS = 2000;

/** The text in sight, less the far end of long lines where they can be edited. */
export function colouredRanges({ state, visibleRanges }: EditorView): readonly Range[] {
  if (state.readOnly) return visibleRanges;
  const ranges: Range[] = [];
  for (const sight of visibleRanges) {
    let { from } = sight;
    for (let position = from; position <= sight.to; ) {
      const line = state.doc.lineAt(position);
      position = line.to + 1;
      if (line.length <= COLOURED_COLUMNS) continue;
      ranges.push({ from, to: Math.min(sight.to, line.from + COLOURED_COLUMNS) });
      from = position;
    }
    ranges.push({ from, to: sight.to });
  }
  return ranges.filter(({ from, to }) => from < to);
}

export function needsColouring(update: ViewUpdate): boolean {
  const isParsedAnew = syntaxTree(update.state) !== syntaxTree(update.startState);
  return isParsedAnew || update.docChanged || update.viewportChanged;
}

function marksIn(view: EditorView, style: HighlightStyle): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const { from, to } of colouredRanges(view)) {
    // Block by block, because from the top `highlightTree` steps over every request above those in sight.
    for (const block of listBlocks(syntaxTree(view.state), from, to)) {
      const offset = block.from;
      const mark = (start: number, end: number, classes: string): void =>
        marks.add(offset + start, offset + end, Decoration.mark({ class: classes }));
      highlightTree(
        block.toTree(),
        style,
        mark,
        Math.max(from, offset) - offset,
        Math.min(to, block.to) - offset,
      );
    }
  }
  return marks.finish();
}

/** CodeMirror's `syntaxHighlighting`, held to `colouredRanges`. */
export function colouring(style: HighlightStyle): Extension {
  const plugin = ViewPlugin.define(
    (view) => ({
      marks: marksIn(view, style),
      update(update: ViewUpdate): void {
        if (needsColouring(update)) this.marks = marksIn(view, style);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
  return [Prec.high(plugin), style.module ? EditorView.styleModule.of(style.module) : []];
}
