import { type ChangeDesc, ChangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Result } from "./results.ts";

type Edits = ReadonlyMap<Text, ChangeDesc>;

const follow = StateEffect.define<Edits>();

function createUnedited(document: Text): ChangeDesc {
  return ChangeSet.empty(document.length).desc;
}

/**
 * The edits made since each text that results refer to, so that a keystroke costs the same however many
 * results there are. At first that is the text the tab opened with, for recorded results.
 */
export const editsSince: StateField<Edits> = StateField.define<Edits>({
  create: ({ doc }) => new Map([[doc, createUnedited(doc)]]),
  update(edits, { effects, docChanged, changes }) {
    for (const effect of effects) if (effect.is(follow)) return effect.value;
    if (!docChanged) return edits;
    return new Map([...edits].map(([document, earlier]) => [document, earlier.composeDesc(changes)]));
  },
});

/** Tracks edits only for the texts of these results. The newest result was sent from the present text. */
export function followEdits(view: EditorView, results: readonly Result[]): void {
  const known = view.state.field(editsSince);
  const documents = new Set(results.flatMap(({ origin }) => origin?.document ?? []));
  const edits = new Map([...known].filter(([document]) => documents.has(document)));
  view.dispatch({ effects: follow.of(edits.set(view.state.doc, createUnedited(view.state.doc))) });
}
