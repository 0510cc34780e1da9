// An editor learns everything about its page from one facet, so that any page can hold one, or several.
import { type Extension, Facet } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Definitions } from "../../core/api/definitions.ts";
import type { Engine } from "../../core/api/engine.ts";
import type { LiveNames } from "../../core/assist/name-index.ts";
import type { VariableValues } from "../../core/language/variables.ts";
import type { Notify } from "../ui/notices.ts";

export interface EditorEnvironment {
  notify: Notify;
  settings: {
    fontSize: ReadonlySignal<number>;
    lineWrap: ReadonlySignal<boolean>;
    shortcutsEnabled: ReadonlySignal<boolean>;
  };
  variables: {
    values: ReadonlySignal<VariableValues>;
    /** The variables that belong to the tab and not to the user. */
    tabRows: ReadonlySignal<readonly { name: string }[]>;
  };
  engine: ReadonlySignal<Engine | undefined>;
  /** Without them, the editor checks only syntax and completes only variables. */
  definitions?: Resource<Definitions>;
  /** The cluster's indices and fields. `revision` changes when more of them arrive. */
  names?: Resource<LiveNames & { readonly revision: ReadonlySignal<number> }>;
  /** Without it, an unknown variable has no quick fix. */
  defineVariable?: (name: string) => void;
  /** Without it, the editor has no send button. */
  send?: (view: EditorView) => void;
}

function combine(parts: readonly Partial<EditorEnvironment>[]): EditorEnvironment {
  const defaults: EditorEnvironment = {
    notify: () => undefined,
    settings: { fontSize: signal(13), lineWrap: signal(true), shortcutsEnabled: signal(true) },
    variables: { values: signal({}), tabRows: signal([]) },
    engine: signal(undefined),
  };
  return Object.assign(defaults, ...parts.toReversed());
}

/** A page gives the fields that it has, as in `editorEnvironment.of({ settings, notify })`. */
export const editorEnvironment: Facet<Partial<EditorEnvironment>, EditorEnvironment> = Facet.define({
  combine,
});

/** Calls `react` when one of the values that `read` takes from signals changes. `react` may dispatch. */
export function whenChanged(
  read: (environment: EditorEnvironment) => unknown[],
  react: (view: EditorView) => void,
): Extension {
  return ViewPlugin.define((view) => {
    let previous: unknown[] | undefined;
    const stop = effect(() => {
      const values = read(view.state.facet(editorEnvironment));
      // A signal may change during an update of the editor, and updates cannot be nested.
      if (previous?.some((value, index) => value !== values[index])) queueMicrotask(() => react(view));
      previous = values;
    });
    return { destroy: stop };
  });
}

/** A value that is fetched when it is first needed. */
export interface Resource<Value> {
  /** Undefined until it has arrived. */
  readonly current: ReadonlySignal<Value | undefined>;
  /** Fetches the value once. After a failure, the next call tries again. */
  load(): Promise<Value>;
  /** Returns what has arrived, without waiting. A missing value is fetched in the background. */
  request(): Value | undefined;
}

/** `request` is called at every keystroke, so it waits this long before it tries again. */
const RETRY_MS = 10_000;

export function createResource<Value>(fetchValue: () => Promise<Value>): Resource<Value> {
  const current = signal<Value | undefined>(undefined);
  let loading: Promise<Value> | undefined;
  let requestedAt = Number.NEGATIVE_INFINITY;

  async function load(): Promise<Value> {
    loading ??= fetchValue().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    current.value = await loading;
    return current.value;
  }

  function request(): Value | undefined {
    if (!current.peek() && performance.now() - requestedAt > RETRY_MS) {
      requestedAt = performance.now();
      load().catch(() => undefined);
    }
    return current.peek();
  }

  return { current, load, request };
}

/** How the rest of a page reaches its request editor. */
export interface EditorHandle {
  /** Undefined until the editor is mounted. */
  view: Signal<EditorView | undefined>;
  focus: () => void;
  text: () => string;
  /** The selected text, or "" when there is only a cursor. */
  selectedText: () => string;
}

export function createEditorHandle(): EditorHandle {
  const view = signal<EditorView | undefined>(undefined);
  return {
    view,
    focus: () => view.peek()?.focus(),
    text: () => view.peek()?.state.doc.toString() ?? "",
    selectedText() {
      const state = view.peek()?.state;
      const ranges = state?.selection.ranges.filter(({ empty }) => !empty) ?? [];
      return ranges.map(({ from, to }) => state?.sliceDoc(from, to)).join("\n");
    },
  };
}
