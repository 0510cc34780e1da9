import type { Extension } from "@codemirror/state";
import { type Command, EditorView, keymap } from "@codemirror/view";
import { shortcutsEnabled } from "../state/settings.ts";
import { reportMissingCode } from "../ui/on-demand.tsx";

type SearchPanel = typeof import("./search-panel.ts");

let loaded: SearchPanel | undefined;

async function load(): Promise<SearchPanel> {
  loaded ??= await import("./search-panel.ts");
  return loaded;
}

function withSearchPanel(name: keyof SearchPanel): Command {
  return (view) => {
    if (loaded) return loaded[name](view);
    // What is typed while the code arrives is meant for the panel, and must not replace the selection.
    view.contentDOM.blur();
    load().then(
      (panel) => panel[name](view),
      () => {
        view.focus();
        reportMissingCode();
      },
    );
    return true;
  };
}

export const openSearch: Command = withSearchPanel("openSearch");
export const askForLine: Command = withSearchPanel("askForLine");

/** Find, with replace where the text can be edited. The browser's own sees only the lines in sight. */
export const searching: Extension = [
  keymap.of([
    {
      key: "Mod-f",
      scope: "editor search-panel",
      run: (view) => shortcutsEnabled.peek() && openSearch(view),
    },
  ]),
  EditorView.domEventObservers({
    keydown({ key }) {
      // A head start for the shortcut. A failure is reported once the panel is really asked for.
      if (key === "Control" || key === "Meta") load().catch(() => undefined);
    },
  }),
];
