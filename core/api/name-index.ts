import type { LiveName } from "./live.ts";

/** The longest list that a search gives. */
export const NAME_LIMIT = 200;

const BLOCK_SIZE = 16;
const GRAM_LENGTH = 3;
const ROW_BITS = 13;

interface Entry {
  key: string;
  named: LiveName;
}

/** Names sort by this, which puts the cluster's own, such as `.security`, last. */
function keyOf(name: string): string {
  const lower = name.toLowerCase();
  return lower.startsWith(".") ? `\uffff${lower}` : lower;
}

function entryOf(named: LiveName): Entry {
  return { key: keyOf(named.name), named };
}

function byKey(one: Entry, other: Entry): number {
  return Number(one.key > other.key) - Number(one.key < other.key);
}

/** Hashes each run of one to three characters that starts at `from` or later. */
function eachGram(text: string, from: number, visit: (row: number) => void): void {
  for (let start = from; start < text.length; start++) {
    const end = Math.min(start + GRAM_LENGTH, text.length);
    let hash = 0;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash + text.charCodeAt(at), 0x9e3779b1);
      visit(hash >>> (32 - ROW_BITS));
    }
  }
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/**
 * Finds names by substring without reading them all. They are sorted, so those with a prefix are found by
 * bisection. For the rest, a table has a row for each short run of characters and a bit for each block of names
 * that holds the run; only blocks that hold every run of the typed text are read.
 */
export class NameIndex {
  readonly #entries: Entry[];
  readonly #rowLength: number;
  readonly #table: Int32Array;

  constructor(names: readonly LiveName[]) {
    this.#entries = names.map(entryOf).sort(byKey);
    const rowLength = Math.ceil(names.length / BLOCK_SIZE / 32);
    const table = new Int32Array(rowLength << ROW_BITS);
    let previous = "";
    for (const [position, { key }] of this.#entries.entries()) {
      const block = Math.floor(position / BLOCK_SIZE);
      const alreadyMarked = position % BLOCK_SIZE === 0 ? 0 : sharedLength(key, previous) - GRAM_LENGTH + 1;
      eachGram(key, Math.max(alreadyMarked, 0), (row) => {
        const cell = row * rowLength + (block >>> 5);
        table[cell] = (table[cell] ?? 0) | (1 << (block & 31));
      });
      previous = key;
    }
    this.#rowLength = rowLength;
    this.#table = table;
  }

  /** The names that hold `typed` in any letter case: those that start with it, then the others. */
  search(typed: string): LiveName[] {
    const prefix = keyOf(typed);
    const found: LiveName[] = [];
    for (let position = this.#firstFrom(prefix); found.length < NAME_LIMIT; position++) {
      const entry = this.#entries[position];
      if (!entry?.key.startsWith(prefix)) break;
      found.push(entry.named);
    }
    if (typed === "" || found.length === NAME_LIMIT) return found;

    const wanted = typed.toLowerCase();
    for (const block of this.#blocksWith(wanted)) {
      for (const { key, named } of this.#entries.slice(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE)) {
        if (key.includes(wanted) && !key.startsWith(prefix)) found.push(named);
        if (found.length === NAME_LIMIT) return found;
      }
    }
    return found;
  }

  #firstFrom(key: string): number {
    let low = 0;
    let high = this.#entries.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#entries[middle]?.key ?? key) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  *#blocksWith(text: string): Generator<number> {
    const starts: number[] = [];
    eachGram(text, 0, (row) => starts.push(row * this.#rowLength));
    for (let word = 0; word < this.#rowLength; word++) {
      let bits = -1;
      for (const start of starts) {
        bits &= this.#table[start + word] ?? 0;
        if (bits === 0) break;
      }
      for (; bits !== 0; bits &= bits - 1) yield word * 32 + 31 - Math.clz32(bits & -bits);
    }
  }
}

/** Searches several indexes as if they were one. */
export function searchAll(indexes: readonly NameIndex[], typed: string): LiveName[] {
  const lists = indexes.map((index) => index.search(typed)).filter((list) => list.length > 0);
  if (lists.length < 2) return lists[0] ?? [];
  const prefix = keyOf(typed);
  const entries = lists.flat().map(entryOf).sort(byKey);
  const leading = entries.filter(({ key }) => key.startsWith(prefix));
  const others = entries.filter(({ key }) => !key.startsWith(prefix));
  return [...leading, ...others].slice(0, NAME_LIMIT).map(({ named }) => named);
}
