import { type Extension, Prec } from "@codemirror/state";
import { page as thePage } from "../../state/page.ts";
import { shortcuts as bind } from "../commands.tsx";
import type { Page } from "../page.ts";

export function shortcuts(page?: Page): Extension {
  // CodeMirror reads `extension` when it creates a state, and by then the page has its commands.
  return page
    ? bind(page)
    : Prec.high({
        get extension() {
          return bind(thePage);
        },
      });
}
