import type { Text } from "@codemirror/state";
import type { Spans } from "../../../core/json/spans.ts";
import { findMatches } from "./matches.ts";
import type { TextWindow } from "./window-search.ts";

const WINDOW_MILLISECONDS = 5000;

export type RegexFailure = "too slow" | "failed";

/** A regex can backtrack for hours, and only a thread of its own can be stopped meanwhile. */
export function findRegex(doc: Text, pattern: RegExp, signal: AbortSignal): Promise<Spans | RegexFailure> {
  const thread = new Worker(new URL("./regex-thread.ts", import.meta.url), { type: "module" });
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<Spans | RegexFailure>((resolve, reject) => {
    function search(piece: TextWindow): Promise<number[]> {
      clearTimeout(timer);
      timer = setTimeout(() => resolve("too slow"), WINDOW_MILLISECONDS);
      return new Promise((answer) => {
        thread.onmessage = ({ data }: MessageEvent<number[]>) => answer(data);
        thread.postMessage(piece);
      });
    }
    thread.onerror = (event) => {
      event.preventDefault();
      resolve("failed");
    };
    signal.addEventListener("abort", () => reject(signal.reason));
    findMatches(doc, pattern, signal, search).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    thread.terminate();
  });
}
