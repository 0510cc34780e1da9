// CodeMirror's commands work on the lines of the text, so on a folded request they would take the request line
// and leave its hidden body to the request above. These work on the lines that the user sees.

import * as commands from "@codemirror/commands";
import { foldEffect, foldedRanges, unfoldEffect } from "@codemirror/language";
import {
  Annotation,
  type ChangeSpec,
  EditorSelection,
  EditorState,
  type Extension,
  type Line,
  MapMode,
  type SelectionRange,
  type StateCommand,
  type StateEffect,
  Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import { type Command, EditorView, type KeyBinding } from "@codemirror/view";
import type { Range } from "../../core/language/source.ts";

/** Marks an edit that took its folds whole, so they may stay closed. */
const keepsFolds = Annotation.define<true>();

function findFolds(state: EditorState, { from, to }: Range): Range[] {
  const folds: Range[] = [];
  foldedRanges(state).between(from, to, (start, end) => void folds.push({ from: start, to: end }));
  return folds;
}

/** The line at a position, with all the lines that folds join to it. */
function findVisibleLine(state: EditorState, position: number): Range {
  const { doc } = state;
  const startAbove = (start: number): number =>
    findFolds(state, doc.lineAt(start)).reduce(
      (min, { from }) => Math.min(min, doc.lineAt(from).from),
      start,
    );
  const endBelow = (end: number): number =>
    findFolds(state, doc.lineAt(end)).reduce((max, { to }) => Math.max(max, doc.lineAt(to).to), end);
  let { from, to } = doc.lineAt(position);
  while (startAbove(from) < from) from = startAbove(from);
  while (endBelow(to) > to) to = endBelow(to);
  return { from, to };
}

/** A selection that ends at the start of a line leaves that line out. */
function findVisibleLines(state: EditorState, { from, to }: Range): Range {
  const last = from < to && state.doc.lineAt(to).from === to ? to - 1 : to;
  return { from: findVisibleLine(state, from).from, to: findVisibleLine(state, last).to };
}

interface Block extends Range {
  ranges: SelectionRange[];
}

/** The runs of visible lines that the selection touches. */
function findBlocks(state: EditorState): Block[] {
  const blocks: Block[] = [];
  for (const range of state.selection.ranges) {
    const lines = findVisibleLines(state, range);
    const last = blocks.at(-1);
    if (last && lines.from <= last.to + 1) {
      last.to = lines.to;
      last.ranges.push(range);
    } else {
      blocks.push({ ...lines, ranges: [range] });
    }
  }
  return blocks;
}

/** A range that holds all the text in front of a fold holds the fold too. A part of that text is only itself. */
function includeFold(state: EditorState, { from, to }: Range): Range {
  const isBeforeFold = from < to && findFolds(state, { from: to, to }).some((fold) => fold.from === to);
  if (!isBeforeFold) return { from, to };
  const line = findVisibleLine(state, to);
  const isWhole = from <= line.from || state.sliceDoc(line.from, from).trim() === "";
  return { from, to: isWhole ? line.to : to };
}

function widenSelection(state: EditorState, widen: typeof includeFold): EditorSelection {
  const ranges = state.selection.ranges.map((range) => {
    const { from, to } = widen(state, range);
    return findFolds(state, { from, to }).length > 0 ? EditorSelection.range(from, to) : range;
  });
  return EditorSelection.create(ranges, state.selection.mainIndex);
}

/** Runs a command that changes each selected line as if the hidden lines were selected too. */
function onVisibleLines(command: StateCommand): StateCommand {
  return ({ state, dispatch }) =>
    command({
      state: state.update({ selection: widenSelection(state, findVisibleLines) }).state,
      dispatch(transaction) {
        const { changes } = transaction;
        const userEvent = transaction.annotation(Transaction.userEvent);
        const selection = state.selection.map(changes, 1);
        dispatch(state.update({ changes, selection, userEvent, annotations: keepsFolds.of(true) }));
      },
    });
}

export const toggleComment: StateCommand = onVisibleLines(commands.toggleComment);

const toggleBlockComment: StateCommand = ({ state, dispatch }) =>
  commands.toggleBlockComment({
    state: state.update({ selection: widenSelection(state, includeFold) }).state,
    dispatch: ({ changes, newSelection }) => dispatch(state.update({ changes, selection: newSelection })),
  });

function defineEdit(userEvent: string, edit: (state: EditorState) => TransactionSpec): StateCommand {
  return ({ state, dispatch }) => {
    const transaction = state.update(edit(state), {
      userEvent,
      scrollIntoView: true,
      annotations: keepsFolds.of(true),
    });
    if (state.readOnly || !transaction.docChanged) return false;
    dispatch(transaction);
    return true;
  };
}

/** Closes the folds of some lines again in a copy of them that starts at `start`. */
function foldCopy(state: EditorState, lines: Range, start: number): StateEffect<Range>[] {
  const shift = start - lines.from;
  return findFolds(state, lines).map(({ from, to }) => foldEffect.of({ from: from + shift, to: to + shift }));
}

/** The visible line beside each block changes sides. */
function moveLines(isDown: boolean): StateCommand {
  return defineEdit("move.line", (state) => {
    const changes: ChangeSpec[] = [];
    const effects: StateEffect<Range>[][] = [];
    const ranges = findBlocks(state).flatMap(({ from, to, ranges }) => {
      if (isDown ? to === state.doc.length : from === 0) return ranges;
      const other = findVisibleLine(state, isDown ? to + 1 : from - 1);
      const text = state.sliceDoc(other.from, other.to);
      if (isDown) changes.push({ from, insert: `${text}\n` }, { from: to, to: other.to });
      else changes.push({ from: other.from, to: from }, { from: to, insert: `\n${text}` });
      effects.push(foldCopy(state, other, isDown ? from : to - text.length));
      const shift = (isDown ? 1 : -1) * (text.length + 1);
      const moved = (position: number): number => Math.min(state.doc.length, position + shift);
      return ranges.map(({ anchor, head }) => EditorSelection.range(moved(anchor), moved(head)));
    });
    const selection = EditorSelection.create(ranges, state.selection.mainIndex);
    return { changes, selection, effects: effects.flat() };
  });
}

/** The selection ends up in the lower of the two copies, or in the upper. */
function duplicateLines(isDown: boolean): StateCommand {
  return defineEdit("input.copyline", (state) => {
    const blocks = findBlocks(state);
    const changes = state.changes(
      blocks.map(({ from, to }) => {
        const text = state.sliceDoc(from, to);
        return isDown ? { from, insert: `${text}\n` } : { from: to, insert: `\n${text}` };
      }),
    );
    const effects = blocks.flatMap((block) =>
      foldCopy(state, block, isDown ? changes.mapPos(block.from, -1) : changes.mapPos(block.to, -1) + 1),
    );
    return { changes, effects, selection: state.selection.map(changes, isDown ? 1 : -1) };
  });
}

/** The cursor keeps its column, in the line below. */
const deleteLines = defineEdit("delete.line", (state) => {
  const { doc } = state;
  const blocks = findBlocks(state);
  const changes = state.changes(
    blocks.map(({ from, to }) =>
      to < doc.length ? { from, to: to + 1 } : { from: Math.max(0, from - 1), to },
    ),
  );
  const cursors = blocks.map(({ to, ranges }) => {
    const head = ranges[0]?.head ?? to;
    const below = doc.lineAt(Math.min(doc.length, to + 1));
    const column = Math.min(head - doc.lineAt(head).from, below.length);
    return EditorSelection.cursor(changes.mapPos(below.from + column));
  });
  return { changes, selection: EditorSelection.create(cursors) };
});

const selectLines: StateCommand = ({ state, dispatch }) => {
  const ranges = findBlocks(state).map(({ from, to }) =>
    EditorSelection.range(from, Math.min(to + 1, state.doc.length)),
  );
  dispatch(state.update({ selection: EditorSelection.create(ranges), userEvent: "select" }));
  return true;
};

const REPLACEMENTS = new Map<Command | undefined, Command>([
  [commands.moveLineUp, moveLines(false)],
  [commands.moveLineDown, moveLines(true)],
  [commands.copyLineUp, duplicateLines(false)],
  [commands.copyLineDown, duplicateLines(true)],
  [commands.deleteLine, deleteLines],
  [commands.selectLine, selectLines],
  [commands.toggleBlockComment, toggleBlockComment],
  [commands.indentMore, onVisibleLines(commands.indentMore)],
  [commands.indentLess, onVisibleLines(commands.indentLess)],
  [commands.indentSelection, onVisibleLines(commands.indentSelection)],
]);

/** One of CodeMirror's key bindings, with a command that takes a fold whole if it works on lines. */
export function withWholeFolds(binding: KeyBinding): KeyBinding {
  const { run, shift } = binding;
  return { ...binding, run: REPLACEMENTS.get(run) ?? run, shift: REPLACEMENTS.get(shift) ?? shift };
}

function hasOnlyCursors(state: EditorState): boolean {
  return state.selection.ranges.every(({ empty }) => empty);
}

/** What cut and copy take: the selected text, or the lines of the cursors when nothing is selected. */
function findCopiedRanges(state: EditorState): Range[] {
  if (hasOnlyCursors(state)) return findBlocks(state);
  return widenSelection(state, includeFold).ranges.filter(({ empty }) => !empty);
}

function copyWholeFolds(text: string, state: EditorState): string {
  const ranges = findCopiedRanges(state);
  if (ranges.every((range) => findFolds(state, range).length === 0)) return text;
  return ranges.map(({ from, to }) => state.sliceDoc(from, to)).join(state.lineBreak);
}

/** The edits that remove the selected text, perhaps to put other text there. Plain "input" is Enter. */
const REMOVES_SELECTION = /^(delete\.(cut|selection)|move\.drop|input(\.type.*|\.paste)?)$/;

function removesText({ changes, startState }: Transaction): boolean {
  return startState.selection.ranges.some(({ from }) => changes.mapPos(from, 1, MapMode.TrackAfter) === null);
}

function deleteWholeFolds(transaction: Transaction): TransactionSpec | undefined {
  const state = transaction.startState;
  const event = transaction.annotation(Transaction.userEvent) ?? "";
  if (!REMOVES_SELECTION.test(event) || (hasOnlyCursors(state) && event !== "delete.cut")) return undefined;
  // A typed bracket or quote goes around the selection and removes nothing.
  if (event.startsWith("input") && !removesText(transaction)) return undefined;
  const lineBreak = hasOnlyCursors(state) ? 1 : 0;
  const changes = findCopiedRanges(state)
    .filter((range) => findFolds(state, range).length > 0)
    .map(({ from, to }) => ({ from, to: Math.min(state.doc.length, to + lineBreak) }));
  return { changes };
}

/** Copied lines are pasted above the line of the cursor. Behind a fold, that line is a hidden one. */
function pasteAboveFolds(transaction: Transaction): TransactionSpec | undefined {
  const state = transaction.startState;
  if (!transaction.isUserEvent("input.paste") || !hasOnlyCursors(state)) return undefined;
  const specs: ChangeSpec[] = [];
  let isMoved = false;
  transaction.changes.iterChanges((from, to, _fromB, _toB, insert) => {
    const isAtCursor = state.selection.ranges.some(({ head }) => head === from);
    const isLinewise = from === to && !isAtCursor && state.doc.lineAt(from).from === from;
    const start = isLinewise ? findVisibleLine(state, from).from : from;
    isMoved ||= start !== from;
    specs.push({ from: start, to: start + to - from, insert });
  });
  if (!isMoved) return undefined;
  return { changes: specs, userEvent: "input.paste", scrollIntoView: true };
}

function readFirstWord({ text }: Line): string {
  return /\S*/.exec(text.slice(0, 200).trimStart())?.[0] ?? "";
}

/** Any other edit that parts a fold from the start of its line, such as a typed `#` or Enter, opens the fold. */
function openPartedFolds(transaction: Transaction): Pick<TransactionSpec, "effects"> | null {
  const { startState: state, changes } = transaction;
  if (foldedRanges(state).size === 0 || transaction.annotation(keepsFolds)) return null;
  const effects: StateEffect<Range>[] = [];
  changes.iterChangedRanges((_from, end) => {
    const line = state.doc.lineAt(end);
    for (const fold of findFolds(state, line)) {
      const from = changes.mapPos(fold.from, 1);
      if (fold.from < line.from || readFirstWord(line) === readFirstWord(transaction.newDoc.lineAt(from)))
        continue;
      effects.push(unfoldEffect.of({ from, to: changes.mapPos(fold.to, -1) }));
    }
  });
  return effects.length > 0 ? { effects } : null;
}

/** Cut, copy, paste, and deleting, replacing or dragging a selection, take a fold whole. */
export const wholeFolds: Extension = [
  EditorView.clipboardOutputFilter.of(copyWholeFolds),
  EditorState.transactionFilter.of((transaction) => {
    if (!transaction.docChanged || foldedRanges(transaction.startState).size === 0) return transaction;
    return pasteAboveFolds(transaction) ?? [transaction, deleteWholeFolds(transaction) ?? {}];
  }),
  EditorState.transactionExtender.of(openPartedFolds),
];
