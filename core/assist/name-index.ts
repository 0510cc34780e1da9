import type { LiveKind } from "../api/definitions.ts";
import { bisect, countSharedPrefix } from "../language/source.ts";

/** The longest list that a search gives. */
export const NAME_LIMIT = 200;

const BLOCK_SIZE = 16;
const GRAM_LENGTH = 3;
const ROW_BITS = 13;

export interface LiveName {
  name: string;
  /** Such as a field's type. */
  detail?: string;
}

export interface LiveNames {
  /** The names that hold `typed`, best first and limited in number. `indices` are the request's own. It never waits. */
  findNames(kind: LiveKind, indices: readonly string[], typed: string): readonly LiveName[];
}

/** Many short texts joined into one string, which is cheap to pass between threads and to garbage-collect. */
interface PackedTexts {
  joined: string;
  ends: Uint32Array;
}

interface Entry {
  key: string;
  named: LiveName;
}

/** The sort key of a name. It puts hidden indices, such as `.security`, last. */
function toKey(name: string): string {
  const lower = name.toLowerCase();
  return lower.startsWith(".") ? `\uffff${lower}` : lower;
}

function toEntry(named: LiveName): Entry {
  return { key: toKey(named.name), named };
}

function compareKeys(one: Entry, other: Entry): number {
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

/** What a `NameIndex` searches, in the order of the keys. It is plain data, so another thread can make it. */
export interface NameTable {
  keys: PackedTexts;
  names: PackedTexts;
  details: PackedTexts;
  /** A row for each short run of characters, with a bit for each block of names that holds the run. */
  grams: Int32Array;
}

export function tabulate(names: readonly LiveName[]): NameTable {
  const entries = names.map(toEntry).sort(compareKeys);
  const rowLength = Math.ceil(names.length / BLOCK_SIZE / 32);
  const grams = new Int32Array(rowLength << ROW_BITS);
  let previous = "";
  for (const [position, { key }] of entries.entries()) {
    const block = Math.floor(position / BLOCK_SIZE);
    const alreadyMarked =
      position % BLOCK_SIZE === 0 ? 0 : countSharedPrefix(key, previous) - GRAM_LENGTH + 1;
    eachGram(key, Math.max(alreadyMarked, 0), (row) => {
      const cell = row * rowLength + (block >>> 5);
      grams[cell] = (grams[cell] ?? 0) | (1 << (block & 31));
    });
    previous = key;
  }
  return {
    keys: pack(entries.map(({ key }) => key)),
    names: pack(entries.map(({ named }) => named.name)),
    details: pack(entries.map(({ named }) => named.detail ?? "")),
    grams,
  };
}

/**
 * Finds names by substring without reading them all. They are sorted, so those with a prefix are found by
 * bisection. For the rest, only blocks that hold every run of the typed text are read.
 */
export class NameIndex {
  readonly size: number;
  readonly #table: NameTable;
  readonly #rowLength: number;

  constructor(table: NameTable) {
    this.size = table.keys.ends.length;
    this.#table = table;
    this.#rowLength = table.grams.length >>> ROW_BITS;
  }

  isMadeOf({ names, details }: NameTable): boolean {
    return areSame(names, this.#table.names) && areSame(details, this.#table.details);
  }

  /** The names that hold `typed` in any letter case: those that start with it, then the others. */
  search(typed: string): LiveName[] {
    const prefix = toKey(typed);
    const found: LiveName[] = [];
    const first = bisect(this.size, (position) => readText(this.#table.keys, position) < prefix);
    for (let position = first; position < this.size; position++) {
      if (!readText(this.#table.keys, position).startsWith(prefix)) break;
      if (found.push(this.#readName(position)) === NAME_LIMIT) return found;
    }
    if (typed === "") return found;

    const wanted = typed.toLowerCase();
    for (const block of this.#findBlocks(wanted)) {
      const end = Math.min((block + 1) * BLOCK_SIZE, this.size);
      for (let position = block * BLOCK_SIZE; position < end; position++) {
        const key = readText(this.#table.keys, position);
        if (key.includes(wanted) && !key.startsWith(prefix)) found.push(this.#readName(position));
        if (found.length === NAME_LIMIT) return found;
      }
    }
    return found;
  }

  #readName(position: number): LiveName {
    const { names, details } = this.#table;
    return { name: readText(names, position), detail: readText(details, position) || undefined };
  }

  *#findBlocks(text: string): Generator<number> {
    const starts: number[] = [];
    eachGram(text, 0, (row) => starts.push(row * this.#rowLength));
    for (let word = 0; word < this.#rowLength; word++) {
      let bits = -1;
      for (const start of starts) {
        bits &= this.#table.grams[start + word] ?? 0;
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
  const prefix = toKey(typed);
  const entries = lists.flat().map(toEntry).sort(compareKeys);
  const leading = entries.filter(({ key }) => key.startsWith(prefix));
  const others = entries.filter(({ key }) => !key.startsWith(prefix));
  return [...leading, ...others].slice(0, NAME_LIMIT).map(({ named }) => named);
}

function pack(texts: readonly string[]): PackedTexts {
  const ends = new Uint32Array(texts.length);
  let end = 0;
  for (const [position, text] of texts.entries()) {
    end += text.length;
    ends[position] = end;
  }
  return { joined: texts.join(""), ends };
}

function readText({ joined, ends }: PackedTexts, position: number): string {
  return joined.slice(ends[position - 1] ?? 0, ends[position]);
}

function areSame(one: PackedTexts, other: PackedTexts): boolean {
  if (one.joined !== other.joined || one.ends.length !== other.ends.length) return false;
  return one.ends.every((end, position) => end === other.ends[position]);
}
