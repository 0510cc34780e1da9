import { Compartment, type Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { reportMissingCode } from "../ui/on-demand.tsx";

type Guidance = typeof import("./assist/guidance.ts");

let loaded: Guidance | undefined;

async function load(): Promise<Guidance> {
  loaded ??= await import("./assist/guidance.ts");
  return loaded;
}

const slot = new Compartment();
const NOT_LOADED: Extension = [];

async function install(view: EditorView): Promise<void> {
  // Nobody asked for it, so a failure is no reason to interrupt them.
  const code = await load().catch(() => undefined);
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

/** Runs within the key press once the code is here, which it is soon after the page has opened. */
function commandOnDemand(name: "autoIndent" | "openDocumentation"): (view: EditorView) => void {
  return (view) => {
    if (loaded) loaded[name](view);
    else load().then((code) => code[name](view), reportMissingCode);
  };
}

export const autoIndent: (view: EditorView) => void = commandOnDemand("autoIndent");
export const showDocumentation: (view: EditorView) => void = commandOnDemand("openDocumentation");
