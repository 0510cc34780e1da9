import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { signal } from "@preact/signals";
import { describeError } from "../../core/text/wording.ts";
import { chosenRequests } from "../editor/chosen-requests.ts";
import { forgetSuggestions } from "../editor/completion-loader.ts";
import { wholeTree } from "../editor/language.ts";
import { hostToUse } from "../state/hosts.ts";
import { notify } from "../state/notices.ts";
import { activeVariables } from "../state/variables.ts";
import { loadSending } from "./load.ts";
import { activeResults, beginResults, type Result } from "./results.ts";
import { followEdits } from "./sent-places.ts";

const TITLE_LENGTH = 300;

/** Sends the request at the cursor, or every request the selection touches, one after another. */
export function sendChosen(view: EditorView): boolean {
  forgetSuggestions(view);
  // The whole tree: a half-parsed request must never be sent.
  const requests = chosenRequests(view.state, wholeTree(view.state));
  if (requests.length > 0) sendInOrder(view, requests);
  else
    notify({
      kind: "info",
      message: "Nothing to send here. Put the cursor in a request, such as GET _search.",
    });
  return true;
}

/** The text, variables, tab and host are fixed at the start, so nothing done meanwhile redirects the rest. */
async function sendInOrder(view: EditorView, requests: SyntaxNode[]): Promise<void> {
  const document = view.state.doc;
  const results = activeResults.peek();
  const variables = activeVariables.peek();
  const context = { variables };
  const steps = requests.map((node) => ({ node, result: { ...queuedResult(document, node), variables } }));
  const added = steps.map(({ result }) => result);
  const controller = new AbortController();
  beginResults(results, added);
  results.running.value = [...results.running.peek(), controller];
  followEdits(view, results.list.peek());

  const [host, sending] = await Promise.all([hostToUse(), loadSending()]).catch((error: unknown) => {
    notify({ kind: "info", message: describeError(error) });
    return [];
  });
  if (sending) return sending.runJob({ results, document, context, host, steps }, controller);
  for (const { outcome } of added) outcome.value = { state: "skipped", because: "cancelled" };
  results.running.value = results.running.peek().filter((other) => other !== controller);
}

function queuedResult(document: Text, { from, to }: SyntaxNode): Result {
  const line = document.lineAt(from);
  return {
    title: document.sliceString(from, Math.min(line.to, from + TITLE_LENGTH)),
    text: document.sliceString(from, to),
    line: line.number,
    origin: { document, from },
    outcome: signal({ state: "queued" }),
  };
}
