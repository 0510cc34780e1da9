import { type ChangeDesc, type EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { findResponded, type Result } from "./results.ts";
import { editsSince } from "./sending.ts";

/** How many lines away a request is looked for once it has been cut out or pasted over. */
const SEARCH_REACH = 300;

/** Where an offset of a result's text lies in the editor's present text. Undefined if the request is gone. */
export function findPosition(state: EditorState, result: Result, offset = 0): number | undefined {
  const edits = state.field(editsSince);
  const origin = result.origin ?? findRecordedOrigin(edits, result);
  const changes = origin && edits.get(origin.document);
  if (!origin || !changes) return undefined;
  const firstLineEnd = origin.document.lineAt(origin.from).to;
  const start = changes.mapPos(origin.from, 1);
  if (start < changes.mapPos(firstLineEnd, -1) && !isReplaced(changes, origin.from, firstLineEnd)) {
    return changes.mapPos(origin.from + offset, 1);
  }
  const text = result.origin ? result.text : origin.document.sliceString(origin.from, firstLineEnd);
  const found =
    findNear(state.doc, text, state.doc.lineAt(start).number) ?? findNear(state.doc, text, result.line);
  return found === undefined ? undefined : found + offset;
}

function findRecordedOrigin(edits: ReadonlyMap<Text, ChangeDesc>, { line }: Result): Result["origin"] {
  const [document] = edits.keys();
  return document && line && line <= document.lines
    ? { document, from: document.line(line).from }
    : undefined;
}

function isReplaced(changes: ChangeDesc, from: number, to: number): boolean {
  let isCovered = false;
  changes.iterChangedRanges((changeFrom, changeTo) => {
    isCovered ||= changeFrom <= from && changeTo >= to;
  });
  return isCovered;
}

/** Looks for a request near a line, because undo and paste bring it back as new text. */
function findNear(document: Text, text: string, near = 1): number | undefined {
  const [firstLine = ""] = text.split("\n", 1);
  for (let step = 0; step <= 2 * SEARCH_REACH; step++) {
    const number = near + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
    if (number < 1 || number > document.lines) continue;
    const line = document.line(number);
    if (line.text.trim() !== firstLine.trim()) continue;
    const from = line.from + line.text.search(/\S|$/);
    if (document.sliceString(from, from + text.length) === text) return from;
  }
  return undefined;
}

const setMarks = StateEffect.define<DecorationSet>();

/** A mark disappears when its token is edited. */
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
  ".cm-cluster-error": {
    background: "var(--danger-wash)",
    outline: "1px solid var(--danger)",
    borderRadius: "2px",
  },
});

type Mark = ReturnType<Decoration["range"]>;

function findMarks(state: EditorState, result: Result): Mark[] {
  const verdict = findResponded(result)?.verdict;
  if (!verdict) return [];
  return [verdict, ...(verdict.items?.listed ?? [])].flatMap(({ range, reason = "" }) => {
    const from = range && findPosition(state, result, range.from);
    if (!range || from === undefined) return [];
    const token = result.text.slice(range.from, range.to);
    if (token === "" || state.sliceDoc(from, from + token.length) !== token) return [];
    const mark = Decoration.mark({ class: "cm-cluster-error", attributes: { title: reason } });
    return mark.range(from, from + token.length);
  });
}

/** Marks the tokens that the cluster's errors point at, in place of any earlier marks. */
export function markErrors(view: EditorView, results: readonly Result[]): void {
  const ranges = results.flatMap((result) => findMarks(view.state, result));
  const current = view.state.field(marks, false);
  if (ranges.length === 0 && !current?.size) return;
  if (!current) view.dispatch({ effects: StateEffect.appendConfig.of([marks, theme]) });
  view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
}
