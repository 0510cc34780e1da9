import { type Block, type Diagnostics, parseMarker, takeComment } from "./block.ts";

/** Before a fence may stand indentation, list bullets, quote marks and the start of a comment. */
const OPENING = /^((?:[\s>]|[-*+:]\s|\d+[.)]\s|<!--|\{\/\*)*)(`{3,}(?=[^`]*$)|~{3,})(.*)$/s;
const CLOSING = /^(\s*)(`{3,}|~{3,})\s*(?:(?:-->|\*\/\})\s*)?$/;
const CODE_DIRECTIVE = /^\{(?:code|code-block|code-cell|sourcecode)\}/;
const DIRECTIVE = /^(?:\{[a-z][\w:-]*\}|mdx-code-block\b)/;
const DIRECTIVE_OPTION = /^:[\w-]+:/;
/** What may stand between a fence and its markers. */
const SPACER = /^(?:\+|%|<!--|-->|\{\/\*|\*\/\})?$/;
const COMMENT_EDGE = /^[\s>]*(?:<!--|\{\s*\/\*)|-->|\*\/\s*\}/g;

/** Each line of a block is compared with its margin, and no real page has a wider one. */
const WIDEST_MARGIN = 200;

interface Fence {
  /** The indentation, bullets and quote marks before the backticks or tildes. */
  margin: string;
  marks: string;
  info: string;
}

/** Reads Markdown, MyST and MDX. */
export function scanMarkdown(lines: string[], page: Diagnostics): Block[] {
  const blocks: Block[] = [];
  /** MyST's `{note}` and the like, or Docusaurus's `mdx-code-block`, whose fences hold Markdown and not code. */
  const directives: Fence[] = [];
  let block: Block | undefined;
  let isInComment = false;
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index] ?? "";
    const fence = parseFence(text);
    const directive = directives.at(-1);
    if (!fence) {
      if (!takeMarkers(page, text, index + 1, block, isInComment)) block = undefined;
    } else if (directive && closes(directive, removeMargin(directive, text))) {
      directives.pop();
    } else if (DIRECTIVE.test(fence.info) && !CODE_DIRECTIVE.test(fence.info)) {
      directives.push(fence);
      block = undefined;
    } else {
      block = readBlock(fence, lines, index);
      blocks.push(block);
      index += block.lines.length + 1;
    }
    // A comment may also end on the line that closes a block.
    isInComment = endsInComment(lines[index] ?? "", endsInComment(text, isInComment));
  }
  return blocks;
}

function endsInComment(text: string, startsInComment: boolean): boolean {
  const edge = text.match(COMMENT_EDGE)?.at(-1);
  return edge === undefined ? startsInComment : /[<{]/.test(edge);
}

function parseFence(text: string): Fence | undefined {
  const [, prefix = "", marks, info = ""] = OPENING.exec(text) ?? [];
  const margin = prefix.replace(/<!--.*|\{\/\*.*/, "").slice(0, WIDEST_MARGIN);
  return marks ? { margin, marks, info: info.trim() } : undefined;
}

function readBlock(fence: Fence, lines: string[], opening: number): Block {
  const language = readLanguage(fence.info);
  const block: Block = { line: opening + 1, language, lines: [], markers: [], isClosed: false };
  let isInOptions = CODE_DIRECTIVE.test(fence.info);
  for (let index = opening + 1; index < lines.length; index++) {
    const text = removeMargin(fence, lines[index] ?? "");
    if (closes(fence, text)) return { ...block, isClosed: true };
    isInOptions &&= DIRECTIVE_OPTION.test(text);
    block.lines.push(isInOptions ? "" : text);
  }
  return block;
}

/** The first word, or the first class of attributes such as `{#name .console}`. */
function readLanguage(info: string): string {
  const text = info.replace(CODE_DIRECTIVE, "").trim();
  const language = text.startsWith("{") ? /(?<=[{\s]\.)[\w-]+/ : /^[\w-]+/;
  return language.exec(text)?.[0] ?? "";
}

/** Removes from a line the indentation and quote marks that its fence has. */
function removeMargin({ margin }: Fence, text: string): string {
  let start = 0;
  for (const character of margin) {
    const found = text[start];
    if (found === " " || found === "\t" || (found === ">" && character === ">")) start += 1;
  }
  return text.slice(start);
}

function closes(fence: Fence, content: string): boolean {
  const [, indentation = "", marks = ""] = CLOSING.exec(content) ?? [];
  return indentation.length < 4 && marks.startsWith(fence.marks);
}

/** Returns whether markers may still follow after this line. */
function takeMarkers(
  page: Diagnostics,
  text: string,
  line: number,
  block: Block | undefined,
  isInComment: boolean,
): boolean {
  const content = text.replace(/^[\s>]+/, "").trimEnd();
  if (SPACER.test(content)) return true;
  if (/^(?:%|<!--|\{\s*\/\*)/.test(content)) {
    const comments = content.split(/(?<=-->|\*\/\})\s*(?=<!--|\{\/\*)/).map(readComment);
    return comments.map((comment) => takeComment(page, comment, line, block)).includes(true);
  }
  const bare = readComment(content.replace(/^\/\//, ""));
  if (!block || !parseMarker(bare, line)) return false;
  // Comments do not nest, so inside one a marker stands bare.
  if (isInComment) return takeComment(page, bare, line, block);
  const message =
    "This marker is ignored, as it is not a comment of its own. Write it as % …, <!-- … --> or {/* … */}.";
  page.warnings.push({ line, message });
  return true;
}

function readComment(comment: string): string {
  return comment.replace(/^(?:%|<!--|\{\s*\/\*)|(?:-->|\*\/\s*\})$/g, "").trim();
}
