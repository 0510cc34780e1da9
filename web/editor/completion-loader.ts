import { Compartment, type Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { reportMissingCode } from "../ui/on-demand.tsx";

type Completion = typeof import("./completion.ts");

const slot = new Compartment();
let loading: Promise<Completion | undefined> | undefined;

function load(): Promise<Completion | undefined> {
  loading ??= import("./completion.ts").catch(() => void reportMissingCode());
  return loading;
}

/** Gives one tab's editor its completion, then catches up with what was typed or asked for meanwhile. */
class Loader {
  readonly #view: EditorView;
  #owed: "suggestAfterTyping" | "suggest" | undefined;
  #isGone = false;

  constructor(view: EditorView) {
    this.#view = view;
    if (loading) void this.#install();
  }

  update({ transactions, state }: ViewUpdate): void {
    const last = transactions.findLast(({ docChanged, selection }) => docChanged || selection);
    if (!last) return;
    this.#owed = undefined;
    if (!last.isUserEvent("input.type") || slot.get(state) !== NOT_LOADED) return;
    this.#owed = "suggestAfterTyping";
    void this.#install();
  }

  suggest(): void {
    this.#owed = "suggest";
    void this.#install();
  }

  forget(): void {
    this.#owed = undefined;
  }

  destroy(): void {
    this.#isGone = true;
  }

  async #install(): Promise<void> {
    const code = await load();
    if (!code || this.#isGone) return;
    const view = this.#view;
    const owed = this.#owed;
    this.#owed = undefined;
    if (slot.get(view.state) === NOT_LOADED) view.dispatch({ effects: slot.reconfigure(code.completion) });
    if (owed && view.hasFocus) code[owed](view);
  }
}

const NOT_LOADED: Extension = [];
const loader = ViewPlugin.fromClass(Loader);

/** Completion, whose code is fetched at the first keystroke. */
export const completionOnDemand: Extension = [slot.of(NOT_LOADED), loader];

/** Keeps a list whose code is still on its way from opening over the response. */
export function forgetSuggestions(view: EditorView): void {
  view.plugin(loader)?.forget();
}

export function showSuggestions(view: EditorView): void {
  view.plugin(loader)?.suggest();
}
