// The parts of the editor that the first keystroke does not need, and what makes each of them load.
// Importing one of them directly puts it in the page's first script.
import { type EditorState, type Extension, Facet, StateEffect } from "@codemirror/state";
import { EditorView, keymap, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { reportMissingCode } from "../ui/notices.ts";
import { editorEnvironment } from "./environment.ts";
import { listEmbeddedStrings, needsColouring } from "./theme.ts";

/** A module that is fetched once, and whose `extension` is added to each editor state that needs it. */
class LazyExtension<Code extends { extension: Extension }> {
  readonly #importCode: () => Promise<Code>;
  readonly #marker = Facet.define<true>();
  #code: Code | undefined;

  constructor(importCode: () => Promise<Code>) {
    this.#importCode = importCode;
  }

  get isLoaded(): boolean {
    return this.#code !== undefined;
  }

  isInstalled(state: EditorState): boolean {
    return state.facet(this.#marker).length > 0;
  }

  async load(): Promise<Code> {
    this.#code ??= await this.#importCode();
    return this.#code;
  }

  /** For a part that the user did not ask for, so a failure is not reported. It may be called during an update. */
  installQuietly(view: EditorView): void {
    this.load().then(
      (code) => this.#install(view, code),
      () => undefined,
    );
  }

  /** Installs the extension and calls `use`, at once if the code is loaded. False if it cannot be loaded. */
  async run(view: EditorView, use: (code: Code) => void): Promise<boolean> {
    const { notify } = view.state.facet(editorEnvironment);
    const code = this.#code ?? (await this.load().catch(() => reportMissingCode(notify)));
    if (!code) return false;
    this.#install(view, code);
    use(code);
    return true;
  }

  #install(view: EditorView, { extension }: Code): void {
    if (this.isInstalled(view.state)) return;
    view.dispatch({ effects: StateEffect.appendConfig.of([this.#marker.of(true), extension]) });
  }
}

const completion = new LazyExtension(() => import("./completion/completion.ts"));
const embedded = new LazyExtension(() => import("./embedded.ts"));
const guidance = new LazyExtension(() => import("./guidance.ts"));
const search = new LazyExtension(() => import("./search-panel.ts"));

/** Loads completion at the first keystroke, then opens the list that the user would have seen meanwhile. */
class CompletionLoader {
  pending: "suggestAfterTyping" | "suggest" | undefined;
  #isRequested = false;

  constructor(view: EditorView) {
    // CodeMirror's completion timers outlive a change of tab, and throw if the next tab's state has no completion.
    if (completion.isLoaded) completion.installQuietly(view);
  }

  update({ view, state, transactions }: ViewUpdate): void {
    const last = transactions.findLast(({ docChanged, selection }) => docChanged || selection);
    if (!last || completion.isInstalled(state)) return;
    this.pending = last.isUserEvent("input.type") ? "suggestAfterTyping" : undefined;
    if (!this.pending || this.#isRequested) return;
    this.#isRequested = true;
    queueMicrotask(() => this.openPendingList(view));
  }

  openPendingList(view: EditorView): void {
    void completion.run(view, (code) => {
      const { pending } = this;
      this.pending = undefined;
      if (pending && view.hasFocus) code[pending](view);
    });
  }

  destroy(): void {
    this.pending = undefined;
  }
}

const completionLoader = ViewPlugin.fromClass(CompletionLoader);

export function showSuggestions(view: EditorView): void {
  const loader = view.plugin(completionLoader);
  if (!loader) return;
  loader.pending = "suggest";
  loader.openPendingList(view);
}

/** Keeps a list whose code is still loading from opening over the response. */
export function forgetSuggestions(view: EditorView): void {
  const loader = view.plugin(completionLoader);
  if (loader) loader.pending = undefined;
}

/** Loads the colours of Painless, SQL and ES|QL when a string that holds one of them is visible. */
const embeddedLoader = ViewPlugin.define((view) => {
  let isRequested = false;
  function check(): void {
    isRequested = listEmbeddedStrings(view).length > 0;
    if (isRequested) embedded.installQuietly(view);
  }
  check();
  return { update: (update) => !isRequested && needsColouring(update) && check() };
});

/** Loads diagnostics and hover once the editor has been painted. */
const guidanceLoader = ViewPlugin.define((view) => {
  const frame = requestAnimationFrame(() => setTimeout(() => guidance.installQuietly(view)));
  return { destroy: () => cancelAnimationFrame(frame) };
});

export function autoIndent(view: EditorView): void {
  void guidance.run(view, (code) => code.autoIndent(view));
}

export function showDocumentation(view: EditorView): void {
  void guidance.run(view, (code) => code.showDocumentation(view));
}

function openSearchPanel(view: EditorView, command: "openSearchPanel" | "gotoLine"): boolean {
  // What is typed while the code loads is meant for the panel, and must not replace the selection.
  if (!search.isLoaded) view.contentDOM.blur();
  void search.run(view, (code) => code[command](view)).then((isOpen) => isOpen || view.focus());
  return true;
}

export function openSearch(view: EditorView): boolean {
  return openSearchPanel(view, "openSearchPanel");
}

export function askForLine(view: EditorView): boolean {
  return openSearchPanel(view, "gotoLine");
}

/** The editor has a search of its own, because the browser's sees only the lines that are drawn. */
const searchLoader: Extension = [
  keymap.of([
    {
      key: "Mod-f",
      scope: "editor search-panel",
      run: (view) => view.state.facet(editorEnvironment).settings.shortcutsEnabled.peek() && openSearch(view),
    },
  ]),
  EditorView.domEventObservers({
    keydown({ key }) {
      // This gives the shortcut a head start. A failure is reported when the panel is asked for.
      if (key === "Control" || key === "Meta") search.load().catch(() => undefined);
    },
  }),
];

export const onDemandExtensions: Extension = [completionLoader, embeddedLoader, guidanceLoader, searchLoader];
