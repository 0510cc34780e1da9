import { Compartment, type Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { reportMissingCode } from "../components/on-demand.tsx";

const slot = new Compartment();
const NOT_LOADED: Extension = [];

async function install(view: EditorView): Promise<void> {
  // Nobody asked for it, so a failure is no reason to interrupt them.
  const code = await import("./api/guidance.ts").catch(() => undefined);
  if (!code || slot.get(view.state) !== NOT_LOADED) return;
  code.definitionsAtHand();
  view.dispatch({ effects: slot.reconfigure(code.guidance) });
}

const loader = ViewPlugin.define((view) => {
  const frame = requestAnimationFrame(() => setTimeout(install, 0, view));
  return { destroy: () => cancelAnimationFrame(frame) };
});

/** Underlines, hover and lint, whose code and definitions are fetched once the editor has been painted. */
export const guidanceOnDemand: Extension = [slot.of(NOT_LOADED), loader];

export function showDocumentation(view: EditorView): void {
  import("./api/guidance.ts").then((code) => code.openDocumentation(view), reportMissingCode);
}
