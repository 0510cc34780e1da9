import type { EditorView } from "@codemirror/view";
import { documentationAt } from "../../../core/assist/documentation.ts";
import { clusterStatus } from "../../state/cluster.ts";
import { notify } from "../../state/notices.ts";
import { toSource, wholeTree } from "../language.ts";
import { demandDefinitions } from "./knowledge.ts";

/** Opens the page of the endpoint at the cursor in a new browser tab. */
export async function openDocumentation({ state }: EditorView): Promise<void> {
  const definitions = await demandDefinitions();
  if (!definitions) return;
  const { head } = state.selection.main;
  const page = documentationAt(
    toSource(state.doc),
    wholeTree(state),
    head,
    definitions,
    clusterStatus.peek().label,
  );
  if (page) window.open(page, "_blank", "noopener,noreferrer");
  else
    notify({
      kind: "info",
      message: "No documentation here. Put the cursor in a request to a known endpoint.",
    });
}
