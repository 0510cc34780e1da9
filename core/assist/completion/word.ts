import type { SyntaxNode, Tree } from "@lezer/common";
import { type Range, type Source, sliceText } from "../../language/source.ts";

/** The key or value being typed, with whatever quotes it has so far. It is empty between tokens. */
export interface Word extends Range {
  /** The same without its quotes. */
  name: Range;
  /** The name up to the cursor. */
  typed: string;
}

/** No name is longer, and no line is read further from the cursor. */
const REACH: number = 1024;

const NAME_CHARACTER = /[^\s\u200b-\u200f\u2060{}[\],:"'#/]/;

function nameEnd(source: Source, from: number): number {
  let end = from;
  while (end - from < REACH && NAME_CHARACTER.test(source.slice(end, Math.min(end + 1, source.length))))
    end++;
  return end;
}

function nameStart(source: Source, to: number): number {
  let start = to;
  while (start > 0 && to - start < REACH && NAME_CHARACTER.test(source.slice(start - 1, start))) start--;
  return start;
}

/** The text of a position's line before it. */
export function lineBefore(source: Source, position: number): string {
  const text = source.slice(Math.max(0, position - REACH), position);
  return text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
}

export function lineAfter(source: Source, position: number): string {
  return source.slice(position, Math.min(source.length, position + REACH)).replace(/[\r\n].*/s, "");
}

function tokenAt(tree: Tree, offset: number, side: -1 | 1): SyntaxNode {
  const node = tree.resolveInner(offset, side);
  const { parent } = node;
  return node.type.isError && parent && /String|PropertyName/.test(parent.name) ? parent : node;
}

function word(source: Source, offset: number, range: Range, name: Range): Word {
  return {
    from: range.from,
    to: range.to,
    name,
    typed: source.slice(name.from, Math.max(name.from, offset)),
  };
}

/** Whether the quote that the parser took as the token's last is its own, and not the next token's first. */
function isClosed(source: Source, token: SyntaxNode): boolean {
  if (token.lastChild?.name === "UnclosedString" || token.to - token.from < 2) return false;
  const next = lineAfter(source, token.to);
  return /["'‘’“”»]/.test(source.slice(token.to - 1, token.to)) && /^($|[\s,:}\]"#]|\/[/*])/.test(next);
}

function quotedWord(source: Source, token: SyntaxNode, offset: number): Word | undefined {
  const { from, to } = token;
  if (source.slice(from, Math.min(to, from + 3)) === '"""') {
    // A pair of quotes typed directly before a key or a string only looks like the start of a literal.
    const isPair = offset === from + 1 && /^""[^"]+"(?!")\s*[:,\]]/.test(lineAfter(source, offset));
    return isPair ? word(source, offset, { from, to: from + 2 }, { from: offset, to: offset }) : undefined;
  }
  if (isClosed(source, token)) {
    return offset < to ? word(source, offset, token, { from: from + 1, to: to - 1 }) : undefined;
  }
  const end = nameEnd(source, offset);
  return word(source, offset, { from, to: end }, { from: from + 1, to: end });
}

function isQuoted(source: Source, token: SyntaxNode): boolean {
  if (token.name !== "PropertyName") return token.name === "String" || token.name === "TripleString";
  return /["'‘’‚“”„«]/.test(source.slice(token.from, token.from + 1));
}

/** There is none in a comment, a literal string or a variable, nor directly after a closing quote. */
export function wordAt(source: Source, tree: Tree, offset: number): Word | undefined {
  const before = tokenAt(tree, offset, -1);
  if (before.name === "Variable") return undefined;
  if (before.name.endsWith("Comment") && (before.name !== "BlockComment" || offset < before.to))
    return undefined;
  if (isQuoted(source, before)) return quotedWord(source, before, offset);

  const name = { from: nameStart(source, offset), to: nameEnd(source, offset) };
  if (before.name === "BlockComment") name.from = offset;
  if (sliceText(source, name).endsWith("$") || lineBefore(source, name.from).endsWith("${")) return undefined;
  const after = tokenAt(tree, offset, 1);
  if (name.from === offset && after.name === "String" && after.parent?.name === "Property") {
    return quotedWord(source, after, offset);
  }
  // Outside any bracket the parser does not look for strings.
  if (before.name !== "Stray" || source.slice(name.from - 1, name.from) !== '"') {
    return word(source, offset, name, name);
  }
  const to = lineAfter(source, name.to).startsWith('"') ? name.to + 1 : name.to;
  return word(source, offset, { from: name.from - 1, to }, name);
}
