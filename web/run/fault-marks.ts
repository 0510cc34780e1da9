import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { currentPosition } from "./place.ts";
import type { Result } from "./results.ts";

const setMarks = StateEffect.define<DecorationSet>();

/** A mark goes when its token is edited. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(current, { effects, docChanged, changes }) {
    for (const effect of effects) if (effect.is(setMarks)) return effect.value;
    if (!docChanged) return current;
    return current.update({ filter: (from, to) => !changes.touchesRange(from, to) }).map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const theme = EditorView.theme({
  ".cm-cluster-fault": {
    background: "var(--danger-wash)",
    outline: "1px solid var(--danger)",
    borderRadius: "2px",
  },
});

type Mark = ReturnType<Decoration["range"]>;

function findMarks(state: EditorState, result: Result): Mark[] {
  const outcome = result.outcome.peek();
  if (outcome.state !== "answered") return [];
  const { verdict } = outcome;
  return [verdict, ...(verdict.items?.listed ?? [])].flatMap(({ range, reason = "" }) => {
    const from = range && currentPosition(state, result, range.from);
    if (!range || from === undefined) return [];
    const token = result.text.slice(range.from, range.to);
    if (token === "" || state.sliceDoc(from, from + token.length) !== token) return [];
    const mark = Decoration.mark({ class: "cm-cluster-fault", attributes: { title: reason } });
    return mark.range(from, from + token.length);
  });
}

/** Marks the tokens that the cluster's errors point at, in place of any earlier marks. */
export function markFaults(view: EditorView, results: readonly Result[]): void {
  const ranges = results.flatMap((result) => findMarks(view.state, result));
  const current = view.state.field(marks, false);
  if (ranges.length === 0 && !current?.size) return;
  if (!current) view.dispatch({ effects: StateEffect.appendConfig.of([marks, theme]) });
  view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
}
