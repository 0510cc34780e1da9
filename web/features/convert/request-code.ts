import type { EditorState } from "@codemirror/state";
import { toCurl } from "../../../core/convert/to-curl.ts";
import { toJavaScript } from "../../../core/convert/to-javascript.ts";
import { toPython } from "../../../core/convert/to-python.ts";
import { isError } from "../../../core/language/diagnostic.ts";
import { toWire } from "../../../core/language/wire.ts";
import { readWireContext } from "../../editor/knowledge.ts";
import { parseWholeTree, toSource } from "../../editor/language.ts";
import { findChosenRequests } from "../../editor/requests.ts";

const writers = { curl: toCurl, Python: toPython, JavaScript: toJavaScript };

export type Language = keyof typeof writers;

/** The requests that sending would send, as code: all of them, or an error with a message for the user. */
export async function writeCode(
  state: EditorState,
  language: Language,
  host: string | undefined,
  latestResponse: Blob | undefined,
): Promise<string> {
  const nodes = findChosenRequests(state, parseWholeTree(state));
  const [first] = nodes;
  if (!first) throw new Error("Nothing to copy here. Put the cursor in a request.");
  const context = readWireContext(state);
  const isChained = /\$\{body\./.test(state.sliceDoc(first.from, first.to));
  const latest = isChained ? await latestResponse?.text() : undefined;

  const requests = nodes.map((node) => {
    // A later request reads the response to the one before it, which only running the code will give.
    const previousResponse = node === first ? latest : undefined;
    const { request, diagnostics } = toWire(toSource(state.doc), node, { ...context, previousResponse });
    if (request) return request;
    const { from = node.from, message = "" } = diagnostics.find(isError) ?? {};
    throw new Error(`Nothing was copied. Line ${state.doc.lineAt(from).number}: ${message}`);
  });
  return writers[language](requests, host);
}
