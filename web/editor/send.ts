import { ensureSyntaxTree } from "@codemirror/language";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { batch, signal } from "@preact/signals";
import { toWire } from "../../core/language/wire.ts";
import { sendToCluster } from "../api/proxy.ts";
import { messageOf } from "../api/worker.ts";
import { checkCluster, clusterStatus } from "../state/cluster.ts";
import { configProblem, loadConfig } from "../state/config.ts";
import { hostToUse } from "../state/hosts.ts";
import { notify } from "../state/notices.ts";
import {
  activeResults,
  announceAnswered,
  beginResults,
  type Outcome,
  type Result,
} from "../state/results.ts";
import { chosenRequests } from "./chosen-requests.ts";
import { sourceOf, wireContext } from "./source.ts";

const TITLE_LENGTH = 300;

/** Sends the request at the cursor, or every request the selection touches, one after another. */
export function sendChosen({ state }: EditorView): boolean {
  // The whole tree, however long it takes: a half-parsed request must never be sent.
  const tree = ensureSyntaxTree(state, state.doc.length, Number.POSITIVE_INFINITY);
  const requests = tree ? chosenRequests(state, tree) : [];
  if (requests.length > 0) sendInOrder(state.doc, requests);
  else
    notify({
      kind: "info",
      message: "Nothing to send here. Put the cursor in a request, such as GET _search.",
    });
  return true;
}

/** The text, tab and host are fixed at the start, so nothing the user does meanwhile redirects the rest. */
async function sendInOrder(document: Text, requests: SyntaxNode[]): Promise<void> {
  const results = activeResults.peek();
  const queue = requests.map((request) => ({ request, result: queuedResult(document, request) }));
  const added = queue.map(({ result }) => result);
  batch(() => beginResults(results, added));
  const host = await hostToUse();

  let { previousResponse } = results;
  for (const { request, result } of queue) {
    result.outcome.value = { state: "sending" };
    result.host = host;
    const time = Date.now();
    const outcome = await sendOne(document, request, host, previousResponse);
    result.outcome.value = outcome;
    if (outcome.state !== "invalid") {
      const reply = outcome.state === "answered" ? outcome.reply : undefined;
      const milliseconds = reply?.milliseconds ?? Date.now() - time;
      announceAnswered({ text: result.text, host: host ?? "", status: reply?.status, milliseconds, time });
    }
    previousResponse =
      outcome.state === "answered" && outcome.reply.complete ? outcome.reply.bytes : undefined;
    // Mending a typo and sending again still reads the last real response.
    if (outcome.state !== "invalid") results.previousResponse = previousResponse;
  }
  refreshConnection(added);
}

function queuedResult(document: Text, request: SyntaxNode): Result {
  const line = document.lineAt(request.from);
  return {
    title: document.sliceString(request.from, Math.min(line.to, request.from + TITLE_LENGTH)),
    text: document.sliceString(request.from, request.to),
    line: line.number,
    outcome: signal({ state: "queued" }),
  };
}

async function sendOne(
  document: Text,
  node: SyntaxNode,
  host: string | undefined,
  previousBody: Blob | undefined,
): Promise<Outcome> {
  try {
    // The body before may be huge, so it is decoded only for a request that can refer to it.
    const mayChain = document.sliceString(node.from, node.to).includes("{body.");
    const previousResponse = mayChain ? await previousBody?.text() : undefined;
    const { request, problems } = toWire(sourceOf(document), node, { ...wireContext(), previousResponse });
    if (request) return { state: "answered", reply: await sendToCluster(request, host) };
    const errors = problems
      .filter(({ severity }) => severity === "error")
      .map(({ from, message }) => ({ line: document.lineAt(from).number, message }));
    return { state: "invalid", errors };
  } catch (error) {
    return { state: "failed", message: messageOf(error) };
  }
}

/** Keeps the bar true when the last request shows that the connection has broken or come back. */
async function refreshConnection(results: Result[]): Promise<void> {
  const state = results.at(-1)?.outcome.peek().state;
  const seemedBroken = clusterStatus.peek().state === "unreachable" || configProblem.peek() !== undefined;
  const recovered = state === "answered" && seemedBroken;
  if (state !== "failed" && !recovered) return;
  await loadConfig();
  await checkCluster();
}
