import { syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { Definitions } from "../../../core/api/definitions.ts";
import { endpointOf } from "../../../core/assist/body-shapes.ts";
import type { Completions } from "../../../core/assist/completion/option.ts";
import { requestAt } from "../../../core/language/requests.ts";
import { toSource } from "../language.ts";

const REACH = 200;

/** In a body, a bracket or comma is followed by a new line or an arrow key more often than by a name. */
export function isBetweenMembers(state: EditorState, position: number): boolean {
  const line = state.doc.lineAt(position);
  if (requestAt(syntaxTree(state), line.from)?.from === line.from) return false;
  return /(^|[{}[\],])\s*$/.test(state.sliceDoc(Math.max(line.from, position - REACH), position));
}

/** Whether the text before the cursor could be all that was meant, so that Enter asks for a new line. */
export function mayEndLine(state: EditorState, { from, options }: Completions, known: Definitions): boolean {
  const cursor = state.selection.main.from;
  if (state.sliceDoc(from - 1, from) === '"') return false;
  const typed = state.sliceDoc(from, cursor);
  const [best] = options;
  if (!best || typed === "" || typed.endsWith("/")) return true;
  if (best.kind === "key" || best.kind === "method") return false;
  if (options.some(({ label }) => label === typed)) return true;

  const request = requestAt(syntaxTree(state), cursor);
  const isInPath = syntaxTree(state).resolveInner(cursor, -1).name === "Path";
  const continues = best.label.startsWith(typed);
  if (!request || !isInPath) return best.kind === "value" ? !continues || /^[\d-]/.test(typed) : false;
  if (/\S/.test(state.sliceDoc(cursor, cursor + 1))) return false;
  // `PUT book` beside `books` names a new index, whereas there is nothing to read from one that is not there.
  if (best.kind === "index" && /^GET /i.test(state.sliceDoc(request.from, request.from + 4)))
    return !continues;
  return endpointOf(toSource(state.doc), request, known) !== undefined;
}
