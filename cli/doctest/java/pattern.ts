import { createContext, Script } from "node:vm";

const END = "(?=\\n?$)";
const HORIZONTAL_SPACE = " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000";
const VERTICAL_SPACE = "\\n-\\r\\x85\\u2028\\u2029";

/** Escapes that stand for a set of characters, as the inside of a class. */
const SETS: Record<string, string> = {
  h: HORIZONTAL_SPACE,
  v: VERTICAL_SPACE,
  "p{Lower}": "a-z",
  "p{Upper}": "A-Z",
  "p{ASCII}": "\\x00-\\x7f",
  "p{Alpha}": "a-zA-Z",
  "p{Digit}": "0-9",
  "p{Alnum}": "a-zA-Z0-9",
  "p{Punct}": "!-/:-@\\[-`{-~",
  "p{Graph}": "!-~",
  "p{Print}": " -~",
  "p{Blank}": " \\t",
  "p{Cntrl}": "\\x00-\\x1f\\x7f",
  "p{XDigit}": "0-9a-fA-F",
  "p{Space}": " \\t-\\r",
};

const OUTSIDE_CLASSES: Record<string, string> = {
  A: "^",
  z: "$",
  Z: END,
  b: "\\b",
  B: "\\B",
  R: `(?:\\r\\n|[${VERTICAL_SPACE}])`,
};

const CONTROLS: Record<string, string> = { a: "\\x07", e: "\\x1b" };

const ESCAPE = String.raw`\\(?:Q.*?(?:\\E|$)|[pPxN]\{[^}]*\}|k<\w+>|x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[A-Z]|0[0-3]?[0-7]{1,2}|.)`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\(\?(?:[:=!>]|<[=!]?|[a-zA-Z-]*[:)])|(?:[*+?]|\{\d+(?:,\d*)?\})[+?]?|\[\^?\]?|.`,
  "sy",
);
const CLASS_TOKEN = new RegExp(String.raw`${ESCAPE}|&&|\[\^?|.`, "sy");
const SHARED_ESCAPE = /^(?:[dDsSwWtnrf]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[A-Z]|[^a-zA-Z\d])$/;

/**
 * Compiles a pattern in Java's syntax, or throws an error that names the syntax that is not supported.
 * It may start with the flags `i`, `m`, `s` and `x`: `(?x)` ignores white space and `#` comments.
 */
export function compileJavaPattern(source: string): RegExp {
  const [prefix = ""] = /^(?:\(\?[imsx]+\))+/.exec(source) ?? [];
  const translated = translate(source.slice(prefix.length), prefix);
  try {
    return new RegExp(translated, ["i", "s"].filter((flag) => prefix.includes(flag)).join(""));
  } catch (error) {
    const reason = String(error).split(": ").at(-1)?.toLowerCase();
    throw new Error(`The pattern is not valid: ${reason}. Put \\ before a literal character.`);
  }
}

/** The flags that a pattern starts with, such as `(?i)`, and any white space before them. */
export function readFlags(source: string): string {
  return /^\s*(?:\(\?[imsx]+\))+/.exec(source)?.[0] ?? "";
}

/**
 * The line ends of a `(?x)` pattern that lie outside every group and class, so that it can be cut there.
 * A pattern that is a choice between alternatives has none.
 */
export function findCuts(source: string): number[] {
  const start = readFlags(source).length;
  const cuts: number[] = [];
  let isChoice = false;
  translate(source.slice(start), "x", (token, position) => {
    if (token === "\n") cuts.push(start + position);
    isChoice ||= token === "|";
  });
  return isChoice ? [] : cuts;
}

function translate(
  source: string,
  flags: string,
  onOuterToken?: (token: string, position: number) => void,
): string {
  const ignoresSpace = flags.includes("x");
  let translated = "";
  let classDepth = 0;
  let groupDepth = 0;
  let index = 0;
  while (index < source.length) {
    const scanner = classDepth > 0 ? CLASS_TOKEN : TOKEN;
    scanner.lastIndex = index;
    const [token = ""] = scanner.exec(source) ?? [];
    if (classDepth === 0 && groupDepth === 0) onOuterToken?.(token, index);
    index += token.length;
    if (ignoresSpace && /^[ \t-\r]$/.test(token)) continue;
    if (classDepth > 0) {
      if (token === "[") classDepth += 1;
      if (token === "]") classDepth -= 1;
      translated += classDepth === 0 ? "]" : translateInsideClass(token);
    } else if (ignoresSpace && token === "#") {
      const lineEnd = source.indexOf("\n", index);
      index = lineEnd < 0 ? source.length : lineEnd;
    } else {
      if (token.startsWith("[")) classDepth = 1;
      if (token.startsWith("(")) groupDepth += 1;
      if (token === ")") groupDepth -= 1;
      translated += translateOutsideClass(token, flags.includes("m"));
    }
  }
  return translated;
}

function translateOutsideClass(token: string, isMultiline: boolean): string {
  if (token === "$") return isMultiline ? "(?=\\n|$)" : END;
  if (token === "^") return isMultiline ? "(?<![^\\n])(?!$)" : "^";
  if (token.startsWith("\\")) return escapeOutsideClass(token);
  // Java takes a bracket that comes first in a class as a member.
  if (token.startsWith("[")) return token.replace("]", "\\]");
  if (token === "(?>") refuse("the atomic group (?>…)");
  if (/^\(\?[a-zA-Z-]+[:)]$/.test(token)) refuse(`the flags ${token} in this place`);
  if (/^[*+?{].*\+$/.test(token)) refuse(`the possessive quantifier ${token}`);
  return token;
}

function translateInsideClass(token: string): string {
  if (token === "&&") refuse("the class intersection &&");
  if (token === "[^") refuse("a negated class inside a class");
  // A class inside a class only adds its members.
  if (token === "[" || token === "]") return "";
  if (!token.startsWith("\\")) return token;
  return SETS[token.slice(1)] ?? translateEscape(token);
}

function escapeOutsideClass(token: string): string {
  const name = token.slice(1);
  if (/^(?:[1-9]|k<\w+>)$/.test(name)) return token;
  const set = SETS[name];
  if (set) return `[${set}]`;
  const complement = SETS[name.replace(/^[HVP]/, (letter) => letter.toLowerCase())];
  if (complement) return `[^${complement}]`;
  return OUTSIDE_CLASSES[name] ?? translateEscape(token);
}

function translateEscape(token: string): string {
  const name = token.slice(1);
  if (name === "" || SHARED_ESCAPE.test(name)) return token;
  const quoted = /^Q(.*?)(?:\\E)?$/s.exec(name)?.[1];
  if (quoted !== undefined) return quoted.replace(/[^\w\s]/g, "\\$&");
  if (/^0[0-7]+$/.test(name)) return escapeCode(Number.parseInt(name, 8));
  if (/^x\{[\da-f]{1,4}\}$/i.test(name)) return escapeCode(Number.parseInt(name.slice(2), 16));
  return CONTROLS[name] ?? refuse(token);
}

function escapeCode(code: number): string {
  return `\\u${code.toString(16).padStart(4, "0")}`;
}

function refuse(syntax: string): never {
  throw new Error(`The pattern uses ${syntax}, which is not supported. Write it another way.`);
}

const LIMIT_SECONDS = 2;

const context = createContext({});
const script = new Script("match()");

/** Runs a match with a time limit, because a page's pattern could backtrack for ever. */
export function withTimeLimit<Result>(match: () => Result): Result {
  context.match = match;
  try {
    return script.runInContext(context, { timeout: LIMIT_SECONDS * 1000 });
  } catch (error) {
    // The error of a timeout belongs to the other context, so it is no instance of our Error.
    if (error instanceof Error || !String(error).includes("timed out")) throw error;
    throw new Error(
      `A pattern was still matching after ${LIMIT_SECONDS} seconds. Avoid a repeat inside a repeat, such as (.+)*.`,
    );
  }
}
