import type { Diagnostic } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, keymap, type Panel, showPanel, type ViewUpdate } from "@codemirror/view";
import { X } from "lucide-preact";
import { render, type VNode } from "preact";
import { useState } from "preact/hooks";
import { countNoun } from "../../../core/text/wording.ts";
import { IconButton } from "../../ui/button.tsx";
import { useListbox } from "../../ui/listbox.ts";
import { createText } from "../knowledge.ts";
import { applyQuickFix, checkFrom, FIX_KEY_NAME, showDiagnostic, sourcesChanged } from "./navigation.ts";
import { LINT_DELAY_MS } from "./underlines.ts";

const MOST_LISTED = 500;

type Row = Diagnostic & { line: number };

/** Checks the whole text, and stops once there are more diagnostics than the list holds. */
async function collectRows(state: EditorState, isWanted: () => boolean): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const part of checkFrom(state, 0, false, isWanted)) {
    for (const diagnostic of part)
      rows.push({ ...diagnostic, line: state.doc.lineAt(diagnostic.from).number });
    if (rows.length > MOST_LISTED) break;
  }
  return rows;
}

function describeRows(rows: Row[]): string {
  if (rows.length === 0) return "No diagnostics in this tab.";
  if (rows.length > MOST_LISTED)
    return `Only the first ${MOST_LISTED} diagnostics are listed. F8 reaches the rest.`;
  return `${countNoun(rows.length, "diagnostic")}. Enter goes to one, ${FIX_KEY_NAME} takes its fix.`;
}

const setOpen = StateEffect.define<boolean>();

interface DiagnosticListProps {
  view: EditorView;
  rows: Row[];
  /** The rows are those of an earlier text. */
  isChecking: boolean;
}

function DiagnosticList({ view, rows, isChecking }: DiagnosticListProps): VNode {
  const [chosen, setChosen] = useState(0);
  const listed = rows.slice(0, MOST_LISTED);
  const active = Math.min(chosen, listed.length - 1);
  const listbox = useListbox(listed, active, setChosen, ({ altKey }) => goTo(active, altKey));

  function close(): void {
    view.dispatch({ effects: setOpen.of(false) });
    view.focus();
  }

  function goTo(index: number, takesFix: boolean): void {
    const row = listed[index];
    if (!row) return;
    setChosen(index);
    view.focus();
    showDiagnostic(view, row);
    if (takesFix) applyQuickFix(view);
  }

  function closeOnEscape(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    event.preventDefault();
    close();
  }

  return (
    <>
      <header>
        <p role="status">{isChecking ? "Checking the whole tab…" : describeRows(rows)}</p>
        <IconButton label="Close the diagnostics" icon={X} onClick={close} />
      </header>
      <div {...listbox.list} role="listbox" aria-label="Diagnostics" onKeyDownCapture={closeOnEscape}>
        {listed.map(({ line, severity, message, actions }, index) => (
          <button
            key={index}
            type="button"
            {...listbox.option(index)}
            class={`cm-diagnostic cm-diagnostic-${severity}`}
            tabIndex={-1}
            onClick={() => goTo(index, false)}
          >
            <small>Line {line}</small> {message} {actions?.[0] && <small>Fix: {actions[0].name}</small>}
          </button>
        ))}
      </div>
    </>
  );
}

function createPanel(view: EditorView): Panel {
  const dom = createText("div", "cm-panel-lint");
  let rows: Row[] = [];
  let isChecking = true;
  let revision = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const draw = (): void => render(<DiagnosticList view={view} rows={rows} isChecking={isChecking} />, dom);

  async function check(): Promise<void> {
    const started = revision;
    const found = await collectRows(view.state, () => revision === started);
    if (revision !== started) return;
    rows = found;
    isChecking = false;
    draw();
  }

  function cancelCheck(): void {
    revision += 1;
    clearTimeout(timer);
  }

  function update({ docChanged, changes, transactions }: ViewUpdate): void {
    if (!docChanged && !transactions.some((transaction) => transaction.annotation(sourcesChanged))) return;
    // The rows stay in use until the next check ends, so they follow their text.
    for (const row of rows) {
      row.from = changes.mapPos(row.from, 1);
      row.to = Math.max(row.from, changes.mapPos(row.to, -1));
    }
    cancelCheck();
    timer = setTimeout(check, LINT_DELAY_MS);
    if (isChecking) return;
    isChecking = true;
    draw();
  }

  return {
    dom,
    update,
    mount() {
      draw();
      void check();
    },
    destroy() {
      cancelCheck();
      render(null, dom);
    },
  };
}

const isOpen = StateField.define<boolean>({
  create: () => false,
  update: (was, { effects }) => effects.find((effect) => effect.is(setOpen))?.value ?? was,
  provide: (field) => showPanel.from(field, (open) => (open ? createPanel : null)),
});

function openList(view: EditorView): boolean {
  view.dispatch({ effects: setOpen.of(true) });
  view.dom.querySelector<HTMLElement>(".cm-panel-lint [role=listbox]")?.focus();
  return true;
}

/** A panel that lists the diagnostics of the whole text. Nothing is checked for it while it is closed. */
export const diagnosticList: Extension = [
  isOpen,
  keymap.of([{ key: "Mod-Shift-m", run: openList }]),
  EditorView.theme({
    ".cm-panel-lint": {
      "& header": { display: "flex", alignItems: "center", paddingLeft: "var(--space-3)" },
      "& p": { flex: "1", margin: "0", color: "var(--text-muted)" },
      "& [role=listbox]": { maxHeight: "min(180px, 18vh)", overflowY: "auto", outlineOffset: "-2px" },
      "& .cm-diagnostic": {
        width: "100%",
        maxWidth: "none",
        margin: "0",
        padding: "var(--space-1) var(--space-3)",
        font: "inherit",
        color: "inherit",
        textAlign: "left",
        overflowWrap: "anywhere",
        background: "none",
        borderStyle: "none none none solid",
        cursor: "pointer",
      },
      "& .cm-diagnostic[aria-selected=true]": { background: "var(--selection)" },
      "& small": { fontSize: "inherit", fontWeight: "600" },
    },
  }),
];
