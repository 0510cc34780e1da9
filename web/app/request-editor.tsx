import { EditorState, type Extension, type StateEffect, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { findSmallestChange } from "../../core/language/source.ts";
import { fetchDefinitions } from "../api/definitions.ts";
import { createResource, editorEnvironment } from "../editor/environment.ts";
import { requestEditor } from "../editor/extensions.ts";
import { findFirstRequest } from "../editor/requests.ts";
import { curlPaste } from "../features/convert/curl-paste.ts";
import type { Tab } from "../features/tabs/tabs.ts";
import { shortcuts } from "./commands.tsx";
import type { Page } from "./page.ts";
import { showPanel } from "./panels.tsx";

/** Saving a longer text between two keystrokes would delay the second. */
const LONG_TEXT = 200_000;

export function RequestEditor({ page }: { page: Page }): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({ parent: parent.current ?? undefined });
    const stopFollowing = followActiveTab(page, view);
    page.editor.view.value = view;
    view.focus();
    return () => {
      stopFollowing();
      view.destroy();
    };
  }, [page]);

  return <div ref={parent} id="request-editor" class="pane" role="tabpanel" aria-label="Editor" />;
}

function createExtensions(page: Page): Extension {
  const environment = editorEnvironment.of({
    notify: page.notify,
    settings: page.settings,
    variables: page.variables,
    engine: page.cluster.engine,
    definitions: createResource(() => fetchDefinitions(page.worker)),
    names: createResource(page.loadNames),
    defineVariable: (name) =>
      showPanel(page, "variables", { addedId: page.variables.add({ name, value: "" }) }),
    send: page.sending.send,
  });
  return [environment, requestEditor, curlPaste(page), page.sending.extension, shortcuts(page)];
}

/** What a hidden or closed tab keeps: its text, cursor, folds, undo history and scroll position. */
interface HiddenTab {
  state: EditorState;
  scroll: StateEffect<unknown>;
}

/** Shows the active tab in the view, and stores each tab's edits. Returns a function that stops it. */
function followActiveTab(page: Page, view: EditorView): () => void {
  const { tabs, storage } = page;
  const extensions = createExtensions(page);
  const hiddenTabs = new Map<string, HiddenTab>();
  let shownId: string | undefined;

  function createState({ id, text }: Tab): EditorState {
    const save = EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged) return;
      tabs.edit(id, () => state.doc.toString());
      if (state.doc.length > LONG_TEXT) storage.postponeSave();
    });
    const selection = { anchor: findFirstRequest(text) };
    return EditorState.create({ doc: text, selection, extensions: [extensions, save] });
  }

  function show(tab: Tab): void {
    if (shownId) hiddenTabs.set(shownId, { state: view.state, scroll: view.scrollSnapshot() });
    const hidden = hiddenTabs.get(tab.id);
    hiddenTabs.delete(tab.id);
    shownId = tab.id;
    view.setState(hidden?.state ?? createState(tab));
    // A new tab scrolls just far enough to show the cursor's line and the one under it.
    const start = EditorView.scrollIntoView(view.state.selection.main.head, { y: "end", yMargin: 30 });
    view.dispatch({ effects: hidden?.scroll ?? start });
    if (!document.activeElement?.matches("[role=tab]")) view.focus();
  }

  const stopShowing = effect(() => {
    const tab = tabs.active.value;
    if (tab && tab.id !== shownId) untracked(() => show(tab));
    const keptIds = tabs.keptIds.value;
    for (const id of hiddenTabs.keys()) {
      if (!keptIds.has(id)) hiddenTabs.delete(id);
    }
  });

  const stopReplacing = tabs.onReplaced((id, text) => {
    const hidden = hiddenTabs.get(id);
    if (id === shownId) view.dispatch(replaceText(view.state, text));
    else if (hidden) hidden.state = replaceText(hidden.state, text).state;
  });

  return () => {
    stopShowing();
    stopReplacing();
  };
}

/** Applies another window's edit. The cursor moves as little as possible, and this window cannot undo the edit. */
function replaceText(state: EditorState, text: string): Transaction {
  return state.update({
    changes: findSmallestChange(state.doc.toString(), state.toText(text).toString()),
    annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
  });
}
