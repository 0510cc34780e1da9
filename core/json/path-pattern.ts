/** The end of a key, any characters within one key, any number of keys, and the end of a path. */
const [DOT, STAR, LEVELS, END] = [0, 1, 2, 3] as const;
type Step = string | typeof DOT | typeof STAR | typeof LEVELS | typeof END | IndexStep;

/** It stands before the steps of a part of a path that names elements when it meets an array: `0`, `[0]`, `[]`, `*`. */
interface IndexStep {
  /** Without one, it names every element. */
  index: number | undefined;
  /** A bare `*` also stands for the keys of the objects in the array, as it does in `filter_path`. */
  isAlsoKey: boolean;
  /** How many steps further the next part starts. */
  length: number;
}

const REMEMBERED_KEYS = 1000;

/** An escaped character, a key in brackets and quotes, an index in brackets, or any one character. */
const token = /\\(.)|\.?\[(?:"([^"]*)"|'([^']*)'|(\d+|\*|))\]|\*\*|./gsu;
const indexPart = /^(?:\*|0|[1-9]\d*|\.?\[(?:\d*|\*)\])$/;

/** What lies between two dots of a path, or in one pair of brackets. */
interface Part {
  written: string;
  steps: Step[];
}

function splitPath(path: string): Part[] {
  let part: Part = { written: "", steps: [] };
  const parts = [part];
  for (const [text, escaped, doubleQuoted, singleQuoted, index] of path.matchAll(token)) {
    const key = doubleQuoted ?? singleQuoted ?? index;
    const isAtStart = parts.length === 1 && part.written === "";
    if (text === "." || (key !== undefined && !isAtStart)) {
      part = { written: "", steps: [] };
      parts.push(part);
    }
    if (text === ".") continue;
    part.written += text;
    if (text === "*" || index === "" || index === "*") part.steps.push(STAR);
    else if (text === "**") part.steps.push(LEVELS);
    else for (const character of escaped ?? key ?? text) part.steps.push(character);
  }
  // A path that ends in a dot is still being typed, and means what it did before the dot.
  return parts.length > 1 && part.written === "" ? parts.slice(0, -1) : parts;
}

function parseSteps(path: string): Step[] {
  const all = splitPath(path).flatMap(({ written, steps }): Step[] => {
    if (!indexPart.test(written)) return [...steps, DOT];
    const digits = /\d+/.exec(written)?.[0];
    const index = digits === undefined ? undefined : Number(digits);
    return [{ index, isAlsoKey: written === "*", length: steps.length + 2 }, ...steps, DOT];
  });
  return [...all, END];
}

/** How far some paths have been followed on the way down to a value. It never backtracks. */
class PathState {
  /** A path ends at this value or above it. */
  readonly isMatch: boolean;
  /** No path leads here or further down. */
  readonly isLost: boolean;
  readonly #namesIndex: boolean;
  readonly #steps: Step[];
  readonly #positions: number[];
  /** Every state of these paths, so that each keeps what it has worked out. */
  readonly #known: Map<string, PathState>;
  readonly #byKey = new Map<string, PathState>();

  static of(paths: string[]): PathState {
    const steps: Step[] = [];
    const positions = new Set<number>();
    for (const path of paths) {
      const start = steps.length;
      for (const step of parseSteps(path)) steps.push(step);
      enter(steps, start, positions);
      // A leading dot is part of a name such as .kibana, or the root as jq writes it.
      if (steps[start] === DOT) enter(steps, start + 1, positions);
    }
    return new PathState(steps, [...positions], new Map());
  }

  private constructor(steps: Step[], positions: number[], known: Map<string, PathState>) {
    this.#steps = steps;
    this.#positions = positions;
    this.#known = known;
    this.isMatch = positions.some((position) => steps[position] === END);
    this.isLost = positions.length === 0;
    this.#namesIndex = positions.some((position) => typeof steps[position] === "object");
  }

  member(key: string): PathState {
    if (this.isMatch || this.isLost) return this;
    const state = this.#byKey.get(key) ?? this.#stateAt(this.#after(key));
    if (this.#byKey.size < REMEMBERED_KEYS) this.#byKey.set(key, state);
    return state;
  }

  /** A path that names an index follows only that element. Any other path passes through to every element. */
  element(index: number, isObject: boolean): PathState {
    if (this.isMatch || !this.#namesIndex) return this;
    const next = new Set<number>();
    for (const position of this.#positions) {
      const step = this.#steps[position];
      if (typeof step !== "object" || (step.isAlsoKey && isObject)) enter(this.#steps, position, next);
      if (typeof step === "object" && (step.index ?? index) === index) {
        enter(this.#steps, position + step.length, next);
      }
    }
    return this.#stateAt([...next]);
  }

  #after(key: string): number[] {
    let positions = this.#positions;
    for (const character of key) {
      positions = advance(this.#steps, positions, character);
      if (positions.length === 0) return positions;
    }
    return advance(this.#steps, positions, DOT);
  }

  #stateAt(positions: number[]): PathState {
    const name = positions.toSorted((one, other) => one - other).join();
    const state = this.#known.get(name) ?? new PathState(this.#steps, positions, this.#known);
    this.#known.set(name, state);
    return state;
  }
}

/** Adds a position, and those behind any wildcards there that match nothing. */
function enter(steps: Step[], position: number, into: Set<number>): void {
  into.add(position);
  const step = steps[position];
  if (step === STAR || step === LEVELS) enter(steps, position + 1, into);
  if (step === LEVELS && steps[position + 1] === DOT) enter(steps, position + 2, into);
}

/** A dot within a key counts as the end of a key too, which is how `a.b` finds the key "a.b". */
function advance(steps: Step[], positions: number[], read: string | typeof DOT): number[] {
  const next = new Set<number>();
  // A part that could name an index is an ordinary key in an object.
  const current = new Set(positions);
  for (const position of current) {
    const step = steps[position];
    if (typeof step === "object") enter(steps, position + 1, current);
    else if (step === END) next.add(position);
    else if (step === LEVELS || (step === STAR && read !== DOT))
      enter(steps, position + 1, next.add(position));
    else if (step === read || (step === DOT && read === ".")) enter(steps, position + 1, next);
  }
  return [...next];
}

export interface PathPattern {
  include: PathState;
  exclude: PathState;
}

/** Reads paths as the `filter_path` parameter has them: separated by commas, with `-` before one to leave out. */
export function parsePaths(text: string): PathPattern | undefined {
  const paths = (text.match(/(?:\\.|\["[^"]*"\]|\['[^']*'\]|[^,])+/gs) ?? [])
    .map((path) => path.trim().replace(/^\$(?=[.[])/, ""))
    .filter((path) => path !== "" && path !== "-");
  if (paths.length === 0) return undefined;
  const included = paths.filter((path) => !path.startsWith("-"));
  const excluded = paths.filter((path) => path.startsWith("-")).map((path) => path.slice(1));
  return { include: PathState.of(included.length > 0 ? included : ["**"]), exclude: PathState.of(excluded) };
}
