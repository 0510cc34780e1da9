import type { Text } from "@codemirror/state";
import { Spans } from "../../../core/json/spans.ts";
import { timeSlices } from "../../api/time-slices.ts";
import { searchWindow, type TextWindow } from "./window-search.ts";

const WORD_CHARACTER = "[\\p{L}\\p{N}_]";

export interface Query {
  text: string;
  matchCase: boolean;
  regex: boolean;
  wholeWord: boolean;
}

/**
 * Unicode mode refuses what other regex dialects read as plain characters: `\"`, `\-`, or a brace that is
 * no quantifier. JSON is full of those, so they are written as code points.
 */
function withPlainPunctuation(regex: string): string {
  return regex.replace(
    /\\[pPu]\{[^}]*\}|\{\d+,?\d*\}|\\([^a-zA-Z\d])|\\.|([{}])/gsu,
    (part, escaped, brace) => {
      const character: string | undefined = escaped ?? brace;
      return character ? `\\u{${character.codePointAt(0)?.toString(16)}}` : part;
    },
  );
}

/** Throws a `SyntaxError` for a bad regex. */
export function compileQuery({ text, matchCase, regex, wholeWord }: Query): RegExp {
  const source = regex ? withPlainPunctuation(text) : text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const flags = matchCase ? "gmu" : "gimu";
  const pattern = new RegExp(source, flags);
  return wholeWord ? new RegExp(`(?<!${WORD_CHARACTER})(?:${source})(?!${WORD_CHARACTER})`, flags) : pattern;
}

const WINDOW = 131_072;
/** How far a window sees past its ends, and so the longest match of a regex that is sure to be found. */
const MARGIN = 10_000;

/** Every match, found window by window. CodeMirror's own search takes one task for a whole document. */
export async function findMatches(
  doc: Text,
  pattern: RegExp,
  signal?: AbortSignal,
  search: (piece: TextWindow) => number[] | Promise<number[]> = searchWindow,
): Promise<Spans> {
  const matches = new Spans();
  const pause = timeSlices(signal);
  for (let position = 0; position < doc.length; ) {
    await pause();
    const start = Math.max(0, position - MARGIN);
    const end = position + WINDOW;
    const text = doc.sliceString(start, Math.min(doc.length, end + MARGIN + pattern.source.length));
    const edges = await search({ text, pattern, from: position - start, to: end - start });
    for (let index = 0; index < edges.length; index += 2) {
      position = start + (edges[index + 1] ?? 0);
      matches.add(start + (edges[index] ?? 0), position);
    }
    position = Math.max(position, end);
  }
  return matches;
}

const WINDOW_MILLISECONDS = 5000;

export type RegexFailure = "Regex too slow" | "Regex search failed";

/** A regex can backtrack for hours, and only a thread of its own can be stopped meanwhile. */
export function findRegex(doc: Text, pattern: RegExp, signal: AbortSignal): Promise<Spans | RegexFailure> {
  const thread = new Worker(new URL("./regex-thread.ts", import.meta.url), { type: "module" });
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<Spans | RegexFailure>((resolve, reject) => {
    function search(piece: TextWindow): Promise<number[]> {
      clearTimeout(timer);
      timer = setTimeout(() => resolve("Regex too slow"), WINDOW_MILLISECONDS);
      return new Promise((resolveEdges) => {
        thread.onmessage = ({ data }: MessageEvent<number[]>) => resolveEdges(data);
        thread.postMessage(piece);
      });
    }
    thread.onerror = (event) => {
      event.preventDefault();
      resolve("Regex search failed");
    };
    signal.addEventListener("abort", () => reject(signal.reason));
    findMatches(doc, pattern, signal, search).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    thread.terminate();
  });
}
