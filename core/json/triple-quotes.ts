import type { Span, Spans } from "./spans.ts";
import { LONGEST_WHOLE_TOKEN } from "./token-stream.ts";

const QUOTES = '"""';

/** Would end the string early, or be invisible or changed when the text is pasted into a request. */
const unfit = /"""|"$|[^\P{Cc}\n\t]|\p{Cs}/u;

/** A string of several lines in triple quotes, if that form gives back the very same token. */
export function tripleQuoted(token: string): string | undefined {
  if (token.length >= LONGEST_WHOLE_TOKEN || !token.includes("\\n")) return undefined;
  try {
    const text: string = JSON.parse(token);
    const isLossless = text.includes("\n") && !unfit.test(text) && JSON.stringify(text) === token;
    return isLossless ? QUOTES + text + QUOTES : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A range of laid-out text with its triple-quoted strings, the `literals`, written as JSON again.
 * A range that lies between the quotes of one is a piece of that string, and stays as it reads.
 */
export function withoutTripleQuotes(
  read: (from: number, to: number) => string,
  { from, to }: Span,
  literals: Spans,
): string {
  let result = "";
  let done = from;
  for (const literal of literals.within(from, to)) {
    const start = literal.from + QUOTES.length;
    const end = literal.to - QUOTES.length;
    if (from >= start && to <= end) break;
    if (done < literal.from) result += read(done, literal.from);
    if (from < start) result += '"';
    const [first, last] = [Math.max(from, start), Math.min(to, end)];
    if (first < last) result += JSON.stringify(read(first, last)).slice(1, -1);
    if (to > end) result += '"';
    done = Math.min(to, literal.to);
  }
  return result + read(done, to);
}
