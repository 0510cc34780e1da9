import { EditorState, type StateEffect, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import { findFirstRequest } from "../editor/chosen-requests.ts";
import { requestEditorExtensions } from "../editor/extensions.ts";
import { smallestChange } from "../editor/smallest-change.ts";
import { postponeSave } from "../state/storage/sync.ts";
import { activeTab, editTab, keptTabIds, onTabReplaced, type Tab } from "../state/tabs.ts";

/** Saving more characters than this between two keys holds the second one up. */
const LONG_TEXT = 200_000;

/** What a tab keeps while it is closed or another is on show: text, cursor, folds, undo history and scroll position. */
interface ParkedTab {
  state: EditorState;
  scroll: StateEffect<unknown>;
}

/** Keeps the view on the active tab, and every tab's text in step with storage. Returns a way to stop. */
export function followActiveTab(view: EditorView): () => void {
  const parked = new Map<string, ParkedTab>();
  let shownId: string | undefined;

  function show(tab: Tab): void {
    if (shownId) parked.set(shownId, { state: view.state, scroll: view.scrollSnapshot() });
    const kept = parked.get(tab.id);
    parked.delete(tab.id);
    shownId = tab.id;
    view.setState(kept?.state ?? stateFor(tab));
    // As little is scrolled as shows the request that the cursor has chosen, and the line under it.
    const start = EditorView.scrollIntoView(view.state.selection.main.head, { y: "end", yMargin: 30 });
    view.dispatch({ effects: kept?.scroll ?? start });
    if (!document.activeElement?.matches("[role=tab]")) view.focus();
  }

  const stopShowing = effect(() => {
    const tab = activeTab.value;
    if (tab && tab.id !== shownId) untracked(() => show(tab));
    const keptIds = keptTabIds.value;
    for (const id of parked.keys()) {
      if (!keptIds.has(id)) parked.delete(id);
    }
  });

  const stopReplacing = onTabReplaced((id, text) => {
    const kept = parked.get(id);
    if (id === shownId) view.dispatch(replacement(view.state, text));
    else if (kept) kept.state = replacement(kept.state, text).state;
  });

  return () => {
    stopShowing();
    stopReplacing();
  };
}

/** The cursor starts in the first request, so that it can be sent at once. */
function stateFor({ id, text }: Tab): EditorState {
  const save = EditorView.updateListener.of(({ docChanged, state }) => {
    if (!docChanged) return;
    editTab(id, () => state.doc.toString());
    if (state.doc.length > LONG_TEXT) postponeSave();
  });
  const selection = { anchor: findFirstRequest(text) };
  return EditorState.create({ doc: text, selection, extensions: [requestEditorExtensions, save] });
}

/** Another browser tab's edit. It moves the cursor no more than it must, and is not this user's to undo. */
function replacement(state: EditorState, text: string): Transaction {
  return state.update({
    changes: smallestChange(state.doc.toString(), state.toText(text).toString()),
    annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
  });
}
