import {
  type EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { type Notify, reportMissingCode } from "../../ui/notices.ts";
import type { Hosts } from "../hosts/hosts.ts";

/** Text that is already in the editor as it was pasted, and waits for the converter. */
export interface Paste {
  text: string;
  /** Its current range. */
  from: number;
  to: number;
  /** The editor before the paste, and the position in it where the paste went. */
  before: EditorState;
  at: number;
}

export interface PasteDependencies {
  hosts: Hosts;
  notify: Notify;
}

const mentionsCurl = /\bcurl(?:\.exe)?["']?\s/i;
const settled = StateEffect.define<null>();

function findPastes(transaction: Transaction): Paste[] {
  if (!transaction.isUserEvent("input.paste")) return [];
  const pastes: Paste[] = [];
  transaction.changes.iterChanges((at, _end, from, to, inserted) => {
    pastes.push({ text: inserted.toString(), from, to, before: transaction.startState, at });
  });
  return pastes.filter(({ text }) => mentionsCurl.test(text));
}

/** Part of the tab's state, so that a paste follows later edits and waits while another tab is shown. */
const waiting = StateField.define<readonly Paste[]>({
  create: () => [],
  update(pastes, transaction) {
    if (transaction.effects.some((effect) => effect.is(settled))) return [];
    const { changes } = transaction;
    const moved = pastes.map((paste) => ({
      ...paste,
      from: changes.mapPos(paste.from, 1),
      to: changes.mapPos(paste.to, -1),
    }));
    return [...moved, ...findPastes(transaction)];
  },
});

async function convertWaiting(view: EditorView, page: PasteDependencies): Promise<void> {
  if (view.state.field(waiting).length === 0) return;
  const converter = await import("./paste-conversion.ts").catch(() => reportMissingCode(page.notify));
  const pastes = view.state.field(waiting, false) ?? [];
  if (pastes.length === 0) return;
  view.dispatch({ effects: settled.of(null) });
  // From the bottom up, so that each leaves the positions of the others as they are.
  for (const paste of pastes.toSorted((a, b) => b.from - a.from)) converter?.convertPaste(view, paste, page);
}

/** Turns pasted curl commands into requests, as a step of its own in the undo history. */
export function curlPaste(page: PasteDependencies): Extension {
  return [
    waiting,
    ViewPlugin.define((view) => {
      convertWaiting(view, page);
      return { update: ({ docChanged }) => docChanged && convertWaiting(view, page) };
    }),
  ];
}
