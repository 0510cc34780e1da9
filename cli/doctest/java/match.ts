import { asStep, StepFailure } from "../model.ts";
import { compileJavaPattern, findCuts, readFlags, withTimeLimit } from "./pattern.ts";

const TOO_LARGE =
  "The pattern is too large to match. Check fewer lines, or leave out its back references and outer |.";
const LINES_IN_A_PIECE = 25;

/** Searches a text for a pattern in Java's syntax. */
export function matchesPattern(pattern: string, text: string): boolean {
  return search(() => compileJavaPattern(pattern).test(text)) ?? refuseTooLarge();
}

/** The same for a pattern in which white space and `#` comments mean nothing. */
export function matchesSpacedPattern(pattern: string, text: string): boolean {
  return (
    search(() => compileSpaced(pattern).test(text)) ??
    search(() => matchesInPieces(pattern, text)) ??
    refuseTooLarge()
  );
}

/** Undefined if the engine gives up compiling the pattern, as it does at a few thousand repeats. */
function search(match: () => boolean | undefined): boolean | undefined {
  return asStep(() => {
    try {
      return withTimeLimit(match);
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  });
}

function refuseTooLarge(): never {
  throw new StepFailure(TOO_LARGE);
}

/** Matches some lines at a time. Each piece ends where the next one matches too, and is then not tried again. */
function matchesInPieces(pattern: string, text: string): boolean | undefined {
  // A back reference may need a group of another piece.
  if (/\\[1-9k]/.test(pattern)) return undefined;
  const flags = readFlags(pattern);
  const cuts = findCuts(pattern).filter((_, line) => (line + 1) % LINES_IN_A_PIECE === 0);
  const starts = [flags.length, ...cuts];
  const pieces = starts.map((start, index) => compileSpaced(flags + pattern.slice(start, starts[index + 1])));
  const [first, ...others] = pieces.map((piece, index) => {
    const next = pieces[index + 1]?.source ?? "";
    return new RegExp(`${piece.source}(?=${next})`, piece.flags + (index === 0 ? "g" : "y"));
  });
  if (!first) return undefined;
  for (let match = first.exec(text); match; match = first.exec(text)) {
    let position = first.lastIndex;
    const isMatch = others.every((piece) => {
      piece.lastIndex = position;
      const isFound = piece.test(text);
      position = piece.lastIndex;
      return isFound;
    });
    if (isMatch) return true;
    first.lastIndex = match.index + 1;
  }
  return false;
}

/**
 * The first line, counted from 0, from which a spaced pattern fails. Lines that leave a group open are no
 * pattern yet, so they count with the lines that close it. The search halves the lines at each step.
 */
export function findUnmatchedLine(pattern: string, text: string): number {
  const cuts = findCuts(pattern);
  let matched = 0;
  for (let most = cuts.length; matched < most; ) {
    const count = Math.ceil((matched + most) / 2);
    const start = pattern.slice(0, cuts[count - 1]);
    if (isSpacedPattern(start) && matchesSpacedPattern(start, text)) matched = count;
    else most = count - 1;
  }
  return matched === 0 ? 0 : pattern.slice(0, cuts[matched - 1]).split("\n").length;
}

function isSpacedPattern(pattern: string): boolean {
  try {
    compileSpaced(pattern);
    return true;
  } catch {
    return false;
  }
}

function compileSpaced(pattern: string): RegExp {
  return compileJavaPattern(`(?x)${pattern.trimStart()}`);
}
