/**
 * Colours and folds for JSON that a `JsonWriter` laid out. A parser would have to read everything above the
 * lines in sight first. Here each line can be read alone, and the writer has noted the rest.
 */

import { foldService } from "@codemirror/language";
import { type Extension, type Line, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { type Tag, tags } from "@lezer/highlight";
import type { Spans } from "../../../core/json/spans.ts";
import { skipSpace, tokenEnd } from "../../../core/json/tokens.ts";
import type { JsonWriter } from "../../../core/json/writer.ts";
import type { Range } from "../../../core/language/source.ts";
import { colours, defineDecorations } from "../../editor/theme.ts";

/** A line holds one value, so a token that reaches this far runs to the end of it. */
const READ_LENGTH = 4000;

function findTag(first: string, next: string): Tag {
  if (first === '"') return next === ":" ? tags.propertyName : tags.string;
  if ("{}[],:".includes(first)) return tags.punctuation;
  return /[-\d]/.test(first) ? tags.number : tags.bool;
}

function* readTokens(view: EditorView, { from, to }: Range): Generator<Range & { tag: Tag }> {
  const text = view.state.sliceDoc(from, Math.min(to, from + READ_LENGTH));
  for (let position = skipSpace(text, 0); position < text.length; ) {
    const end = tokenEnd(text, position);
    const tag = findTag(text.charAt(position), text.charAt(end));
    yield { from: from + position, to: end === text.length ? to : from + end, tag };
    position = skipSpace(text, end);
  }
}

function* readLineTokens(view: EditorView, line: Line, literals: Spans): Generator<Range & { tag: Tag }> {
  let done = line.from;
  for (const literal of literals.within(line.from, line.to)) {
    if (done < literal.from) yield* readTokens(view, { from: done, to: literal.from });
    done = Math.min(line.to, literal.to);
    yield { from: Math.max(line.from, literal.from), to: done, tag: tags.string };
  }
  yield* readTokens(view, { from: done, to: line.to });
}

function colourVisibleLines(view: EditorView, literals: Spans): DecorationSet {
  const { state } = view;
  const marks = new RangeSetBuilder<Decoration>();
  let done = 0;
  for (const { from, to } of view.visibleRanges) {
    for (let position = Math.max(from, done); position <= to; position = done) {
      const line = state.doc.lineAt(position);
      for (const token of readLineTokens(view, line, literals)) {
        const name = colours.style([token.tag]);
        if (name && token.from < token.to) marks.add(token.from, token.to, Decoration.mark({ class: name }));
      }
      done = line.to + 1;
    }
  }
  return marks.finish();
}

export function jsonLook({ containers, literals }: JsonWriter): Extension {
  return [
    defineDecorations((view) => colourVisibleLines(view, literals)),
    foldService.of(({ doc }, lineStart, lineEnd) => {
      const container = containers.at(containers.indexFrom(lineEnd));
      const literal = literals.at(literals.indexFrom(lineStart));
      const quoted = literal && { from: literal.from + 3, to: literal.to - 3 };
      const span = container?.from === lineEnd ? container : quoted;
      return span && span.from <= lineEnd && span.to > lineEnd && span.to <= doc.length ? span : null;
    }),
    EditorView.lineWrapping,
  ];
}
